// The envelopes to try on a cell, from the cheapest kind of lookahead to the dearest.
#pragma once

#include <deque>
#include <mutex>

#include "analysis/lookahead/separator.h"

namespace takin::lookahead {

// The sets of brackets to try: none, all that the grammar has, then all but one.
[[nodiscard]] std::vector<Brackets> bracket_choices(const Grammar& grammar);

// Threads may share one.
class DeciderSearch {
public:
  // Exact lookahead is tried up to this many tokens. The other kinds can still find a longer bound.
  static constexpr std::size_t most_exact_tokens = 8;

  DeciderSearch(const Grammar& grammar, const lr::Automaton& automaton,
                std::span<const Brackets> choices);

  // Tries each envelope of this kind, with `steps` of budget for each.
  [[nodiscard]] Separation run(const lr::Cell& cell, std::span<const lr::StateId> states,
                               Reach::Kind kind, const Effort& effort, std::int64_t steps,
                               std::size_t most_tokens = most_exact_tokens) const;

private:
  struct LazyGraph {
    std::once_flag once;
    std::optional<StackGraph> graph;
  };

  [[nodiscard]] const StackGraph& graph(std::size_t choice) const;

  const Grammar* grammar_;
  const lr::Automaton* automaton_;
  std::span<const Brackets> choices_;
  mutable std::deque<LazyGraph> graphs_;
};

}  // namespace takin::lookahead
