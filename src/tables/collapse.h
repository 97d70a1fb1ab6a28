// Skipping reductions by unit rules that nobody can observe.
//
// In a C grammar, a name climbs through fifteen rules like `term: factor` before it is an
// expression. Each step only replaces the top state, so from a given state below, the states of
// the chain are known in advance. They become one state, which acts on each token as the first of
// them that has an entry for it.
//
// The stack keeps its depth and its values, and tokens are read at the same moments. A merged state
// stands on the stack for whichever member the plain parser would have there, so a chain stops
// before a state that shifts `error`, or that shares a goto symbol with an earlier member.
#pragma once

#include "tables/plan.h"

namespace takin::tables {

enum class Collapse : std::uint8_t {
  defaulted_states,  // Only skip the states that read no token. This never adds a state.
  all_chains,
};

struct CollapsedPlan {
  ParserPlan plan;
  Rows<StateId, StateId> members;  // Of each state, in the order of its chain.
};

// `silent` holds rules with one symbol on the right.
[[nodiscard]] CollapsedPlan collapse_unit_rules(const Grammar& grammar, const ParserPlan& plan,
                                                const IdSet<RuleId>& silent, Collapse reach);

// For a parser that keeps on its stack not a merged state, but the member that has acted.
[[nodiscard]] CollapsedPlan collapse_with_members(const Grammar& grammar, const ParserPlan& plan,
                                                  const IdSet<RuleId>& silent, Collapse reach);

}  // namespace takin::tables
