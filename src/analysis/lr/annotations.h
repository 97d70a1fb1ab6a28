// For each state, how its kernel lookaheads bear on the conflicts that it leads to.
// See analysis/lr/minimal.h for their use.
#pragma once

#include <span>
#include <vector>

#include "analysis/lr/conflicts.h"
#include "analysis/lr/lookahead_flow.h"

namespace takin::lr {

struct Annotation {
  // A reduction is in the conflict always, or if one of `items` has the token in its lookahead.
  struct Contribution {
    RuleId rule;
    bool always;
    std::vector<KernelIndex> items = {};
  };

  SymbolId token;
  bool shifts;
  std::vector<Contribution> contributions;
};

// What a parser does in a cell: the id of the rule that it reduces by, or one of these.
enum class Dominant : std::uint32_t { no_action = UINT32_MAX - 2, shift, error };

[[nodiscard]] Dominant dominant_action(const Grammar& grammar, const Annotation& annotation,
                                       const KernelLookaheads& lookaheads);

// Leaves out the annotations whose dominant action is the same for all lookaheads.
[[nodiscard]] IdVector<StateId, std::vector<Annotation>> annotate(const Grammar& grammar,
                                                                  const Automaton& lalr,
                                                                  LookaheadFlow& flow);

}  // namespace takin::lr
