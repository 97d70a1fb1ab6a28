#include "analysis/lr/paths.h"

#include <queue>

namespace takin::lr {

ShortestPaths::ShortestPaths(const Automaton& automaton, const ShortestYields& yields)
    : steps_(automaton.size()) {
  using Offer = std::pair<ShortestYields::Cost, StateId>;
  std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers;
  steps_[start_state].cost = 0;
  offers.emplace(0, start_state);
  while (!offers.empty()) {
    const Offer offer = offers.top();
    offers.pop();
    if (offer.first > steps_[offer.second].cost) continue;
    automaton[offer.second].for_each_transition([&](const Transition& transition) {
      const ShortestYields::Cost cost = offer.first + yields.cost(transition.symbol);
      if (cost >= steps_[transition.target].cost) return;
      steps_[transition.target] = {cost, offer.second};
      offers.emplace(cost, transition.target);
    });
  }
}

std::vector<StateId> ShortestPaths::states_to(StateId state) const {
  std::vector<StateId> path;
  for (; state != none<StateId>; state = steps_[state].from) path.push_back(state);
  std::ranges::reverse(path);
  return path;
}

std::vector<SymbolId> spelled_by(const Grammar& grammar, const Automaton& automaton,
                                 std::span<const StateId> path) {
  std::vector<SymbolId> symbols;
  for (const StateId state : path.subspan(1)) {
    symbols.push_back(accessing_symbol(grammar, automaton[state]));
  }
  return symbols;
}

}  // namespace takin::lr
