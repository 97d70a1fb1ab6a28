// The LL(k) cover of an extended PLR(k) grammar: predicted, tidied, and checked to be LL(k).
#pragma once

#include <set>

#include "base/budget.h"
#include "tools/covers/cover.h"
#include "tools/covers/procedures.h"
#include "tools/covers/tidy.h"

namespace takin::covers {

struct LlCover {
  Cover cover;
  std::size_t k;
  // For each rule, the k tokens on which it is chosen, sorted. The end of input repeats.
  IdVector<RuleId, std::vector<Sentence>> lookaheads;
  std::set<SymbolId> wholes;  // The nonterminals that stand for one of the original's.
};

// The nonterminals come in the order of the goals. One that stands for a whole A is named after it,
// and one for the rest of an A is A_rest.
[[nodiscard]] LlCover assemble_goals(const Grammar& grammar, std::size_t k,
                                     const IdVector<GoalId, Goal>& goals, const Strings& strings);

// Throws Impossible or LimitExceeded.
[[nodiscard]] LlCover to_ll_cover(const Grammar& grammar, std::size_t k, Selection selection,
                                  const Effort& effort);

// The same, but if k tokens outgrow the budget, it takes the fewest that work.
[[nodiscard]] LlCover to_ll_cover_within(const Grammar& grammar, std::size_t k, Selection selection,
                                         const Effort& effort);

// T(G) as Algorithm 1 leaves it.
struct UnsimplifiedCover {
  Cover cover;
  Strings strings;
  IdVector<GoalId, GoalKey> keys;  // Of the nonterminals after $accept.
};

// Throws Impossible or LimitExceeded.
[[nodiscard]] UnsimplifiedCover to_unsimplified_cover(const Grammar& grammar, std::size_t k,
                                                      const Effort& effort);

// Requires a cover whose rules are selected by their lookaheads.
[[nodiscard]] Procedures to_procedures(const LlCover& ll);

}  // namespace takin::covers
