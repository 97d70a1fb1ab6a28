// An LR automaton. Every construction in this folder gives one, so later stages know only this.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "grammar/grammar.h"

namespace takin::lr {

enum class StateId : std::uint32_t {};

constexpr StateId start_state{0};

struct Transition {
  SymbolId symbol;
  StateId target;
};

struct Reduction {
  RuleId rule;
  TokenSet lookahead = {};
};

// Every list is sorted. A token with several actions is a conflict.
struct State {
  StateId core = start_state;  // The LR(0) state that this one is, or is a copy of.
  std::vector<ItemId> kernel;
  std::vector<Transition> shifts;
  std::vector<Transition> gotos;
  std::vector<Reduction> reductions;
  std::vector<SymbolId> errors;  // Forbidden by %nonassoc, whatever the reductions say.
  // Where to go after a reduction by an unrestricted rule whose left side starts with a token.
  std::vector<Transition> token_gotos;

  // Null if there is none.
  [[nodiscard]] const Transition* transition(SymbolId symbol) const;
  [[nodiscard]] StateId target(SymbolId symbol) const {
    const Transition* found = transition(symbol);
    return found == nullptr ? none<StateId> : found->target;
  }
  [[nodiscard]] const Reduction& reduction(RuleId rule) const;
  [[nodiscard]] bool reduces(RuleId rule, SymbolId token) const;
  // Entering this state accepts the input.
  [[nodiscard]] bool accepts() const {
    return !reductions.empty() && reductions.front().rule == accept_rule;
  }

  template <class Visit>
  void for_each_transition(Visit visit) const {
    for (const Transition& shift : shifts) visit(shift);
    for (const Transition& go : gotos) visit(go);
  }
};

using Automaton = IdVector<StateId, State>;

// The symbol that every transition into `state` is on. None for the start state.
[[nodiscard]] SymbolId accessing_symbol(const Grammar& grammar, const State& state);

// Whether `item` is in the closure of `state`.
[[nodiscard]] bool holds(const Grammar& grammar, const State& state, ItemId item);

[[nodiscard]] Rows<StateId, StateId> predecessors(const Automaton& automaton);

// The states that remain keep their order.
void remove_unreachable_states(Automaton& automaton);

// Throws LimitExceeded if an automaton of this size is past the limit. The `entries` are its
// transitions and items.
void check_size(std::size_t states, std::size_t entries, std::string_view kind);

// The same for the lookaheads that a construction holds.
void check_set_count(const Grammar& grammar, std::size_t sets);

}  // namespace takin::lr
