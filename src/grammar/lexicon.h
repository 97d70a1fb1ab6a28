// A grammar's own lexer: its patterns and literals, and the machine that matches them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/regular/regex.h"
#include "grammar/code.h"
#include "grammar/grammar.h"

namespace takin {

// The lexer has a stack of modes, and tries only the patterns of the top one.
enum class ModeId : std::uint32_t {};

constexpr ModeId default_mode{0};

// The string of %until, in which \1 stands for the text of the pattern's first group.
struct Closing {
  Span span;  // Between the quotes. No escape in it has been read.
};

struct Pattern {
  SymbolId token;        // None for %skip.
  regular::Regex regex;  // Over bytes. A token's matches only valid UTF-8.
  Span span;
  std::vector<ModeId> modes = {default_mode};
  ModeId pushes = none<ModeId>;
  bool pops = false;  // Before any push. The bottom mode is never popped.
  bool is_literal = false;
  std::optional<ActionCode> action = {};
  std::optional<Closing> until = {};
  bool joins_lines = false;  // Its line ends are none to the layout.
};

// One minimal DFA for all modes. State 0 is dead.
struct LexerTables {
  std::array<std::uint8_t, 256> classes{};  // Bytes that no pattern tells apart share a class.
  std::size_t class_count = 0;
  std::vector<std::uint16_t> moves;    // By state, then by class.
  std::vector<std::uint16_t> matches;  // By state: 0, or one more than the pattern's index.
  std::vector<std::uint16_t> starts;   // By mode.

  [[nodiscard]] std::uint16_t after(std::size_t state, std::size_t byte) const {
    return moves[state * class_count + classes[byte]];
  }
};

// The tokens that stand for how a text is laid out in lines. Each is none unless it is declared.
struct Layout {
  SymbolId indent = none<SymbolId>;
  SymbolId dedent = none<SymbolId>;
  SymbolId newline = none<SymbolId>;
  // Those three are left out between these brackets.
  std::vector<SymbolId> openers;
  std::vector<SymbolId> closers;

  SymbolId inserted = none<SymbolId>;
  // If there are any, a line end gets the inserted token just if it follows one of these.
  std::vector<SymbolId> inserted_after;
  std::vector<SymbolId> inserted_before;

  SymbolId same_line = none<SymbolId>;

  Span span;  // Of one of the declarations, if there are any.

  [[nodiscard]] bool empty() const { return !span.known(); }
  // Whether the lexer can give the token where it has no text.
  [[nodiscard]] bool makes(SymbolId token) const {
    return token == indent || token == dedent || token == newline || token == inserted ||
           token == same_line;
  }
};

struct Lexicon {
  // Empty if the grammar has no lexer. The longest match wins, and then the first pattern.
  std::vector<Pattern> patterns;
  IdVector<ModeId, std::string> modes;
  bool is_contextual = false;  // Only the tokens that can come next compete.
  Layout layout = {};
  LexerTables tables = {};  // Filled by lexer::build_tables.

  [[nodiscard]] bool empty() const { return patterns.empty(); }
  // Whether the lexer has to know which tokens can come next.
  [[nodiscard]] bool asks_parser() const {
    return is_contextual || layout.inserted != none<SymbolId> || layout.same_line != none<SymbolId>;
  }
};

}  // namespace takin
