#include "lr/split.h"

#include "lr/lookaheads.h"

namespace takin::lr {

Automaton assemble_copies(const Grammar& grammar, const Automaton& original,
                          IdVector<CopyId, StateCopy> copies) {
  IdVector<CopyId, StateId> numbers(copies.size(), none<StateId>);
  IdVector<StateId, CopyId> order;
  numbers[CopyId{0}] = order.add(CopyId{0});
  Automaton automaton;
  while (automaton.size() < order.size()) {
    const StateCopy copy = std::move(copies[order[id_at<StateId>(automaton.size())]]);
    State state = original[copy.original];
    auto target = copy.targets.begin();
    for (auto* transitions : {&state.shifts, &state.gotos}) {
      for (Transition& transition : *transitions) {
        if (numbers[*target] == none<StateId>) numbers[*target] = order.add(*target);
        transition.target = numbers[*target++];
      }
    }
    automaton.add(std::move(state));
  }
  set_lalr_lookaheads(grammar, automaton);
  return automaton;
}

}  // namespace takin::lr
