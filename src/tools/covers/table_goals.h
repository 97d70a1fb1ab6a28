// The choices of a table as the rules of a grammar.
//
// A choice can pass a token by, or reject it, and a rule cannot. So, as in Lee and Choe's T(G), a
// nonterminal also has the set U of the tokens that can come next, and rules for those alone. After
// `a + b` the loop for operators has no rule for '*', which the `b` would have taken.
#pragma once

#include "tools/covers/prediction.h"
#include "tools/covers/table_prediction.h"

namespace takin::covers {

struct TableGoals {
  IdVector<GoalId, Goal> goals;  // Each derives some string, if the first does.
  IdVector<GoalId, TokenSet> next_tokens;
};

// The choices have no recovery, and no rule names the end of input.
[[nodiscard]] TableGoals goals_of(const Grammar& grammar, const Choices& choices, Strings& strings,
                                  Meter& meter);

}  // namespace takin::covers
