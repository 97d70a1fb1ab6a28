// A grammar's lexer and parser, as arrays.
#pragma once

#include "runtime/text.h"

namespace takin::runtime::detail {

inline constexpr std::uint32_t end_of_input = 0;
inline constexpr std::uint32_t first_terminal = 3;

// Sparse rows, laid over one another in one array.
struct Sparse {
  struct Slot {
    std::uint32_t column;
    std::uint32_t value;
  };

  const Slot* slots;
  const std::uint32_t* bases;

  [[nodiscard]] std::uint32_t find(std::uint32_t row, std::uint32_t column,
                                   std::uint32_t otherwise) const {
    const Slot& slot = slots[bases[row] + column];
    return slot.column == column ? slot.value : otherwise;
  }
};

struct Action {
  enum Verb : std::uint8_t { reject, accept, shift, reduce, decide };
  static constexpr int verb_bits = 3;

  std::uint32_t bits;

  [[nodiscard]] Verb verb() const { return static_cast<Verb>(bits % (1U << verb_bits)); }
  // The state, the rule or the decision.
  [[nodiscard]] std::uint32_t operand() const { return bits >> verb_bits; }
};

// One DFA for all modes. State 0 is dead.
struct LexerTables {
  struct Pattern {
    std::uint32_t token;   // Nothing for %skip.
    std::uint32_t pushes;  // A mode, or nothing.
    std::uint32_t pops;
  };

  const std::uint8_t* classes;
  std::uint32_t class_count;
  const std::uint16_t* moves;
  const std::uint16_t* matches;  // By state: 0, or one more than a pattern's index.
  const std::uint16_t* nearest;  // The same, for the nearest state that matches.
  const std::uint16_t* starts;
  const Pattern* patterns;
  bool matches_nul;

  [[nodiscard]] std::uint32_t after(std::uint32_t state, char byte) const {
    return moves[state * class_count + classes[static_cast<unsigned char>(byte)]];
  }
};

// A decision is a DFA over the unread input. Its letters are the tokens, then the groups that
// each token opens, then the contexts in which an opener was shifted.
struct DeciderTables {
  struct Decision {
    std::uint32_t start;
    std::uint32_t first_option;
    std::uint32_t option_count;
  };
  struct State {
    enum Trait : std::uint8_t { is_final = 1, asks_context = 2, is_memoised = 4 };
    std::uint32_t option;
    std::uint32_t traits;
  };

  Sparse edges;
  const State* states;
  const Decision* decisions;
  const std::uint32_t* options;
  const std::uint32_t* openers;  // By token, of the pair that it belongs to. 0 if none.
};

struct Tables {
  struct State {
    std::uint32_t default_action;
    std::uint32_t opens;   // The opener that the symbol leading here leaves unmatched, or 0.
    std::uint32_t closes;  // The same for a closer.
    std::uint32_t context;
  };
  struct Rule {
    std::uint32_t lhs;
    std::uint32_t length;
    std::uint32_t is_repetition;
    std::uint32_t places;  // In `numbers`: for each symbol, its place in the rule as written.
    std::uint32_t labels;  // In `numbers`, or nothing: for each such place, its label.
  };

  LexerTables lexer;
  DeciderTables deciders;
  Sparse moves;  // By state and symbol: an action, or for a nonterminal, a state.
  const State* states;
  const Rule* rules;
  const std::uint32_t* numbers;
  const std::uint32_t* partners;  // By token, for messages: an opener's closer, or 0.
  const char* const* names;       // By symbol. Those of literals are in quotes.
  std::uint32_t token_count;
  std::uint32_t state_count;
  std::uint32_t start_symbol;

  [[nodiscard]] Action action(std::uint32_t state, std::uint32_t token) const {
    return {moves.find(state, token, states[state].default_action)};
  }
  [[nodiscard]] std::uint32_t go(std::uint32_t state, std::uint32_t nonterminal) const {
    return moves.find(state, nonterminal, 0);
  }
  // More moves than this on one token mean that resolving a conflict has made the parser loop.
  [[nodiscard]] std::uint64_t most_moves(std::size_t height) const {
    return (height + std::uint64_t{100}) * state_count;
  }
};

}  // namespace takin::runtime::detail
