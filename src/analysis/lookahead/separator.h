// The search for a DFA that tells the envelopes of a cell's actions apart.
//
// This is the subset construction on all the envelopes at once. A letter that leaves one action
// alive is a decision, so the decider stops as early as the envelopes allow. Two actions that reach
// the same stack can never part again, and the search fails there.
#pragma once

#include "analysis/lookahead/decider.h"
#include "analysis/lookahead/envelope.h"
#include "analysis/lr/conflicts.h"

namespace takin::lookahead {

struct Strategy {
  Precision precision;
  std::size_t most_tokens = SIZE_MAX;  // Exact stacks are finite only with a bound here.
  bool asks_context = false;           // After each unmatched closer.
};

struct Separation {
  std::optional<Decider> decider;
  bool is_out_of_budget = false;
};

// One decider for `cell` as it stands in all of `states`, which have the same actions.
[[nodiscard]] Separation separate(const StackGraph& graph, const lr::Cell& cell,
                                  std::span<const lr::StateId> states, const Strategy& strategy,
                                  Budget& budget);

}  // namespace takin::lookahead
