// A decider picks one of a cell's actions by reading the unread input.
//
// It is a DFA that starts at the cell's token and stops at the first letter that has no edge. The
// output there is an index into the cell's actions: its shift if it has one, then its reductions.
// An acyclic decider is LR(k) lookahead, a cyclic one LR-regular, and one that reads a bracketed
// group as one letter LR-nested. With a counter it is LR(PDT): the counter's opener is then a group
// if the input closes it, and otherwise a token.
#pragma once

#include <cstdint>
#include <string>

#include "analysis/lookahead/counter.h"
#include "analysis/lr/automaton.h"
#include "base/regular/dfa.h"
#include "grammar/grammar.h"

namespace takin::lookahead {

// A decider's letters are of three kinds.
class Letters {
public:
  explicit Letters(const Grammar& grammar)
      : tokens_(static_cast<regular::Letter>(grammar.tokens().size())) {}

  // One token.
  [[nodiscard]] static regular::Letter token(SymbolId token) { return raw(token); }
  // An opener, and all up to and including its closer.
  [[nodiscard]] regular::Letter group(SymbolId opener) const { return tokens_ + raw(opener); }
  // No input. It follows an unmatched closer, and is the LR(0) state that shifted its opener.
  [[nodiscard]] regular::Letter context(lr::StateId core) const { return 2 * tokens_ + raw(core); }

  [[nodiscard]] bool is_token(regular::Letter letter) const { return letter < tokens_; }
  [[nodiscard]] bool is_context(regular::Letter letter) const { return letter >= 2 * tokens_; }
  [[nodiscard]] bool is_group(regular::Letter letter) const {
    return !is_token(letter) && !is_context(letter);
  }
  // Of a token or a group.
  [[nodiscard]] SymbolId first_token(regular::Letter letter) const {
    return SymbolId{letter % tokens_};
  }
  [[nodiscard]] lr::StateId core(regular::Letter letter) const {
    return lr::StateId{letter - 2 * tokens_};
  }

  [[nodiscard]] bool asks_context(const regular::State& state) const {
    return !state.edges.empty() && is_context(state.edges.front().letter);
  }

private:
  regular::Letter tokens_;
};

// How far a proof of determinism had to look.
struct Reach {
  enum class Kind : std::uint8_t { bounded, regular, nested, counting, mirror };

  Kind kind = Kind::bounded;
  std::size_t tokens = 1;  // If bounded, or of the mirror image.
  bool splits_states = false;

  // What covers both.
  [[nodiscard]] Reach join(const Reach& other) const;
  // "LALR(2)", "LR(2)", "LR-regular", "LR-nested", "LR(PDT)" or "RL(1)".
  [[nodiscard]] std::string method() const;
};

struct Decider {
  regular::Dfa dfa;
  Reach reach;
  // The same before unrelated states were merged. It spells only inputs that can occur.
  regular::Dfa unmerged;
  // The rules that can be reduced after the lexer has run further than an LR(1) parser's would.
  std::vector<RuleId> delayed_rules = {};
  std::optional<Counter> counter = {};

  // It may need no input at all: precedence or a split has left the other actions no future.
  [[nodiscard]] bool is_constant() const {
    return reach.kind != Reach::Kind::mirror && dfa[regular::start_state].edges.empty();
  }
};

// Whether it needs more than a finite machine can know.
[[nodiscard]] bool counts_brackets(const regular::Dfa& dfa, const Letters& letters);

// A proof treats `error` as a token, but no scan ever reads one. An action that only `error` picks
// would never be taken, and its recovery rules would be dead.
[[nodiscard]] bool needs_error_token(const regular::Dfa& dfa);

// `dfa` has a state without edges for each decision, and the other states have don't-care
// outputs. The result decides alike wherever `dfa` reaches a decision, and is small.
[[nodiscard]] Decider make_decider(const Grammar& grammar, regular::Dfa dfa);

// The same for a `dfa` that reads by this counter. The result has it only if it needs it.
[[nodiscard]] Decider make_decider(const Grammar& grammar, regular::Dfa dfa,
                                   const Counter& counter);

}  // namespace takin::lookahead
