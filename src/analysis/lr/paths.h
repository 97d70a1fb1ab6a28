// Paths through an automaton: the stacks that reach a state.
#pragma once

#include "analysis/lr/automaton.h"
#include "grammar/shortest.h"

namespace takin::lr {

class ShortestPaths {
public:
  // A symbol is as long as its shortest yield.
  ShortestPaths(const Automaton& automaton, const ShortestYields& yields);

  [[nodiscard]] ShortestYields::Cost cost(StateId state) const { return steps_[state].cost; }
  // The state before it on such a path. None for the start state.
  [[nodiscard]] StateId before(StateId state) const { return steps_[state].from; }
  // From the start state to `state`, both included.
  [[nodiscard]] std::vector<StateId> states_to(StateId state) const;

private:
  struct Step {
    ShortestYields::Cost cost = UINT64_MAX;
    StateId from = none<StateId>;
  };
  IdVector<StateId, Step> steps_;
};

// The symbols along a path of states.
[[nodiscard]] std::vector<SymbolId> spelled_by(const Grammar& grammar, const Automaton& automaton,
                                               std::span<const StateId> path);

}  // namespace takin::lr
