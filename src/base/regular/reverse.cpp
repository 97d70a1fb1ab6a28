#include "base/regular/reverse.h"

#include "base/interner.h"

namespace takin::regular {

std::optional<Labeller> reverse(const Dfa& forward, std::span<const StateId> questions,
                                std::span<const Letter> alphabet, Letter end_marker,
                                Budget& budget) {
  Interner<StateId, std::uint32_t> vectors;
  std::vector<std::uint32_t> before;
  const auto prepend = [&](Letter letter, std::span<const std::uint32_t> after) {
    before.clear();
    for (const State& state : forward) {
      const StateId target = state.after(letter);
      before.push_back(target == none<StateId> ? state.output : after[raw(target)]);
    }
    budget.spend(before.size() + 1);
    return vectors.intern(before).id;
  };
  std::vector<std::uint32_t> outputs;
  for (const State& state : forward) outputs.push_back(state.output);
  prepend(end_marker, outputs);

  Dfa dfa;
  Interner<StateId, std::uint32_t> answer_lists;
  while (dfa.size() < vectors.size()) {
    const auto id = id_at<StateId>(dfa.size());
    outputs.clear();
    for (const StateId question : questions) outputs.push_back(vectors[id][raw(question)]);
    State state{raw(answer_lists.intern(outputs).id)};
    for (const Letter letter : alphabet) {
      state.edges.push_back({letter, prepend(letter, vectors[id])});
    }
    if (budget.is_spent()) return std::nullopt;
    dfa.add(std::move(state));
  }

  Labeller labeller{minimise(dfa).dfa, {}};
  for (const State& state : labeller.dfa) labeller.answers.add(answer_lists[StateId{state.output}]);
  return labeller;
}

}  // namespace takin::regular
