#include "analysis/lr/split.h"

namespace takin::lr {

SplitAutomaton assemble_copies(const Automaton& original, IdVector<CopyId, StateCopy> copies) {
  SplitAutomaton split;
  IdVector<CopyId, StateId> numbers(copies.size(), none<StateId>);
  numbers[CopyId{0}] = split.copies.add(CopyId{0});
  while (split.automaton.size() < split.copies.size()) {
    const StateCopy copy = std::move(copies[split.copies[id_at<StateId>(split.automaton.size())]]);
    State state = original[copy.original];
    auto target = copy.targets.begin();
    for (auto* transitions : {&state.shifts, &state.gotos}) {
      for (Transition& transition : *transitions) {
        if (numbers[*target] == none<StateId>) numbers[*target] = split.copies.add(*target);
        transition.target = numbers[*target++];
      }
    }
    split.automaton.add(std::move(state));
    split.originals.add(copy.original);
  }
  return split;
}

}  // namespace takin::lr
