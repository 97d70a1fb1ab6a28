// What the top state alone tells of whether a token can come next.
//
// A row does not tell, since a reduction may yet lead to an error. So each reduction is followed to
// all the states that it can lead to, whatever lies below.
#pragma once

#include "tables/plan.h"

namespace takin::tables {

// Both sets may be too large. A token that is in only one has its answer.
struct Acceptable {
  TokenSet may_be_shifted;
  TokenSet may_be_rejected;
};

// A cell with several actions takes a token if any of them does. No reductions may go on for ever.
[[nodiscard]] IdVector<StateId, Acceptable> acceptable_tokens(const Grammar& grammar,
                                                              const ParserPlan& plan);

}  // namespace takin::tables
