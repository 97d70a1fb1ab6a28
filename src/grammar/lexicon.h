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

struct Pattern {
  SymbolId token;        // None for %skip.
  regular::Regex regex;  // Over bytes. A token's matches only valid UTF-8.
  Span span;
  std::vector<ModeId> modes = {default_mode};
  ModeId pushes = none<ModeId>;
  bool pops = false;  // Before any push. The bottom mode is never popped.
  bool is_literal = false;
  std::optional<ActionCode> action = {};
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

struct Lexicon {
  // Empty if the grammar has no lexer. The longest match wins, and then the first pattern.
  std::vector<Pattern> patterns;
  IdVector<ModeId, std::string> modes;
  LexerTables tables = {};  // Filled by lexer::build_tables.

  [[nodiscard]] bool empty() const { return patterns.empty(); }
};

}  // namespace takin
