// Making T(G) fit to read. It has a nonterminal for each stack and context, and most are alike: the
// usual grammar of expressions has 38 rules before this, and 8 after.
#pragma once

#include "tools/covers/prediction.h"

namespace takin::covers {

enum class Selection : std::uint8_t {
  by_context,    // LL(k): which rule a lookahead selects may depend on where the goal is used.
  by_lookahead,  // Strong LL(k), as recursive descent needs. For k = 1 the two are the same.
};

// Merges goals with equal rules, and inlines those that only continue another. The goals that stay
// are in the order of their first use.
[[nodiscard]] IdVector<GoalId, Goal> tidy(IdVector<GoalId, Goal> goals, Selection selection,
                                          Meter& meter);

}  // namespace takin::covers
