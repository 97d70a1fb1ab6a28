#include "analysis/lookahead/decided_table.h"

namespace takin::lookahead {

std::vector<lr::Cell> DecidedTable::open_conflicts() const {
  std::vector<lr::Cell> conflicts = lr::find_conflicts(automaton);
  std::erase_if(conflicts, [&](const lr::Cell& cell) {
    return deciders.contains({cell.state, cell.token});
  });
  return conflicts;
}

void DecidedTable::adopt(lr::SplitAutomaton split) {
  const auto old = std::exchange(deciders, {});
  for (const lr::StateId state : split.originals.ids()) {
    const lr::StateId original = split.originals[state];
    for (auto it = old.lower_bound({original, end_token});
         it != old.end() && it->first.first == original; ++it) {
      deciders.emplace(Key(state, it->first.second), it->second);
    }
  }
  automaton = std::move(split.automaton);
}

lr::SplitAutomaton merge_copies(const lr::Automaton& original, const lr::SplitAutomaton& split,
                                const IdVector<lr::StateId, std::uint32_t>& labels,
                                IdVector<lr::StateId, std::uint32_t>& merged_labels) {
  std::map<std::pair<lr::StateId, std::uint32_t>, std::uint32_t> outputs;
  regular::Dfa machine;
  for (const lr::StateId id : split.automaton.ids()) {
    regular::State state{
        outputs.try_emplace({split.originals[id], labels[id]}, outputs.size()).first->second};
    split.automaton[id].for_each_transition([&](const lr::Transition& transition) {
      state.edges.push_back({raw(transition.symbol), regular::StateId{raw(transition.target)}});
    });
    machine.add(std::move(state));
  }
  const regular::Quotient quotient = minimise(machine);

  IdVector<lr::CopyId, lr::StateCopy> copies;
  IdVector<lr::CopyId, std::uint32_t> copy_labels;
  for (const lr::StateId id : split.automaton.ids()) {
    const regular::StateId image = quotient.images[regular::StateId{raw(id)}];
    if (raw(image) < copies.size()) continue;
    lr::StateCopy copy{split.originals[id]};
    for (const regular::Edge& edge : quotient.dfa[image].edges) {
      copy.targets.push_back(lr::CopyId{raw(edge.target)});
    }
    copies.add(std::move(copy));
    copy_labels.add(labels[id]);
  }
  lr::SplitAutomaton merged = lr::assemble_copies(original, std::move(copies));
  for (const lr::CopyId copy : merged.copies) merged_labels.add(copy_labels[copy]);
  return merged;
}

}  // namespace takin::lookahead
