// The lookahead that takin has found, as the regular expressions of %partition lines.
#pragma once

#include <vector>

#include "grammar/specification.h"
#include "tables/plan.h"

namespace takin::covers {

// A block for each token and each combination of what its decisions choose, except for one
// combination a token, which is left to the block of the rest. The deciders must not count
// brackets. The result has passed the LR(π) test. Throws Impossible or LimitExceeded.
[[nodiscard]] std::vector<regular::Regex> to_partition(const Specification& specification,
                                                       const tables::ParserPlan& plan);

}  // namespace takin::covers
