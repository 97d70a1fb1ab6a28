// The LL(k) cover of an extended PLR(k) grammar: predicted, tidied, and checked to be LL(k).
#pragma once

#include "base/budget.h"
#include "tools/covers/cover.h"
#include "tools/covers/tidy.h"

namespace takin::covers {

struct LlCover {
  Cover cover;
  std::size_t k;
  // For each rule, the k tokens on which it is chosen, sorted. The end of input repeats.
  IdVector<RuleId, std::vector<Sentence>> lookaheads;
};

// A nonterminal that stands for a whole A is named after it, and one for the rest of an A is
// A_rest. Throws Impossible or LimitExceeded.
[[nodiscard]] LlCover to_ll_cover(const Grammar& grammar, std::size_t k, Selection selection,
                                  const Effort& effort);

// The same, but if k tokens outgrow the budget, it takes the fewest that work.
[[nodiscard]] LlCover to_ll_cover_within(const Grammar& grammar, std::size_t k, Selection selection,
                                         const Effort& effort);

}  // namespace takin::covers
