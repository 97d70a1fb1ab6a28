#include "analysis/unrestricted/collection.h"

#include "analysis/lr/lr0.h"

namespace takin::unrestricted {

Collection::Collection(const Grammar& grammar) {
  IdVector<SymbolId, ItemId> first_use(grammar.symbols().size(), none<ItemId>);
  for (const ItemId item : grammar.items()) {
    const SymbolId symbol = grammar.after_dot(item);
    if (symbol != none<SymbolId>) first_use[symbol] = std::min(first_use[symbol], item);
  }
  const lr::Automaton lr0 = lr::build_lr0(grammar);
  IdVector<lr::StateId, lr::StateId> numbers(lr0.size(), none<lr::StateId>);
  IdVector<lr::StateId, lr::StateId> order;
  const auto reach = [&](const lr::Transition& move, lr::StateId from) {
    if (numbers[move.target] != none<lr::StateId>) return;
    numbers[move.target] = order.add(move.target);
    arrivals_.add({move.symbol, from});
  };
  reach({none<SymbolId>, lr::start_state}, lr::start_state);
  for (lr::StateId id{0}; raw(id) < order.size(); id = next(id)) {
    std::vector<lr::Transition> moves;
    lr0[order[id]].for_each_transition([&](const lr::Transition& move) {
      if (move.symbol != end_token) moves.push_back(move);
    });
    std::ranges::sort(moves, {}, [&](const lr::Transition& move) {
      return std::pair(grammar.is_terminal(move.symbol), first_use[move.symbol]);
    });
    for (const lr::Transition& move : moves) reach(move, id);
  }
  const lr::StateId after_start = lr0[lr::start_state].target(grammar.start());
  reach(*lr0[after_start].transition(end_token), numbers[after_start]);

  for (const lr::StateId id : order.ids()) {
    lr::State& state = automaton_[automaton_.add(lr0[order[id]])];
    state.core = id;
    for (auto* moves : {&state.shifts, &state.gotos}) {
      for (lr::Transition& move : *moves) move.target = numbers[move.target];
    }
    std::vector<ItemId> items = closure_items(grammar, state);
    sort_unique(items);
    items_.add(items);
  }
}

PlacedId Collection::placed(lr::StateId state, ItemId item) const {
  return id_at<PlacedId>(static_cast<std::size_t>(&*std::ranges::lower_bound(items_[state], item) -
                                                  items_[lr::start_state].data()));
}

std::vector<SymbolId> Collection::path_to(lr::StateId state) const {
  std::vector<SymbolId> path;
  for (; state != lr::start_state; state = arrivals_[state].target) {
    path.push_back(arrivals_[state].symbol);
  }
  std::ranges::reverse(path);
  return path;
}

}  // namespace takin::unrestricted
