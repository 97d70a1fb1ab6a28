// A grammar's own lexer: its patterns and literals, and the machine that matches them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/regular/dfa.h"
#include "grammar/code.h"
#include "grammar/grammar.h"

namespace takin {

// The lexer has a stack of modes, and tries only the patterns of the top one.
enum class ModeId : std::uint32_t {};

constexpr ModeId default_mode{0};

// The string of %until, in which \1 stands for the text of the pattern's first group.
struct Closing {
  static constexpr std::uint16_t group_base = 256;

  Span span;                              // Between the quotes.
  std::vector<std::uint16_t> items = {};  // Each is a byte, or group_base and a group's number.
};

struct Pattern {
  SymbolId token;        // None for %skip.
  regular::Regex regex;  // Over bytes. A token's matches only valid UTF-8.
  Span span;
  std::vector<ModeId> modes = {default_mode};
  ModeId pushes = none<ModeId>;
  bool pops = false;  // Before any push. The bottom mode is never popped.
  bool is_literal = false;
  std::string text = {};  // Of a literal.
  std::optional<ActionCode> action = {};
  std::optional<Closing> until = {};
  bool joins_lines = false;  // Its line ends are none to the layout.
};

// The machines of a lexer. runtime/matcher.h runs them, and says what each is for. Patterns go by
// their numbers here: one more than the index, so that 0 is none.
struct LexerTables {
  // A pattern that matches in a state, if the text that follows meets the condition.
  struct Ending {
    static constexpr std::uint32_t always = 1;
    static constexpr std::uint32_t no_keyword = UINT32_MAX;

    std::uint32_t pattern;
    std::uint32_t condition = always;  // A state of `conditions`.
    std::uint32_t word = no_keyword;   // For a keyword: its word pattern, or 0.
  };
  // One that is left out of the DFA, and looked up where its word pattern has matched.
  struct Keyword {
    std::string text;     // In lower case, if either case will do.
    std::uint16_t start;  // Of its mode.
    std::uint32_t pattern;
    std::uint32_t word;
  };
  struct Traits {
    std::uint32_t rank = 0;     // Among matches of one length, the lowest is the best.
    bool has_keywords = false;  // It matches the text of one of `keywords`.
    bool is_contested = false;  // Some text that it wins has another candidate.
    std::uint16_t opening = 0;  // With %until, its start state in `groups`.
  };
  // A DFA over the same classes of bytes.
  struct Machine {
    std::vector<std::uint16_t> moves;
    std::vector<std::uint16_t> outputs;
  };

  std::array<std::uint8_t, 256> classes{};  // Bytes that no pattern tells apart share a class.
  std::size_t class_count = 0;

  // One minimal DFA for all modes. State 0 is dead.
  std::vector<std::uint16_t> moves;    // By state, then by class.
  std::vector<std::uint16_t> starts;   // By mode.
  std::vector<std::uint16_t> matches;  // By state: the best pattern that needs no condition.
  // By state, the best first. Only a contextual lexer has any after one that needs no condition.
  Rows<regular::StateId, Ending> endings;

  Machine conditions;  // Fails in state 0 and holds in 1. The output says if it holds at the end.
  Machine groups;      // The output has a bit for each group that took the last byte.

  std::vector<Keyword> keywords;  // In order of their start states and texts.
  bool folds_case = false;
  std::vector<Traits> traits;  // By the pattern's index.

  [[nodiscard]] std::uint16_t after(std::size_t state, std::size_t byte) const {
    return moves[state * class_count + classes[byte]];
  }
  [[nodiscard]] std::span<const Ending> endings_in(std::size_t state) const {
    return endings[id_at<regular::StateId>(state)];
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
  bool is_case_insensitive = false;  // For literals.
  bool is_contextual = false;        // Only the tokens that can come next compete.
  Layout layout = {};
  LexerTables tables = {};  // Filled by lexer::build_tables.

  [[nodiscard]] bool empty() const { return patterns.empty(); }
  // Whether the lexer has to know which tokens can come next.
  [[nodiscard]] bool asks_parser() const {
    return is_contextual || layout.inserted != none<SymbolId> || layout.same_line != none<SymbolId>;
  }
  // Whether a token can depend on those before it, other than through modes.
  [[nodiscard]] bool depends_on_prefix() const { return is_contextual || !layout.empty(); }
};

}  // namespace takin
