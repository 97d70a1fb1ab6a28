// The LL(1) cover of a grammar whose conflicts precedence or yacc's defaults settle.
//
// The dangling else has no LL(k) grammar at all, and nor has a prefix operator that binds less
// tightly than an infix one. So the cover may be *greedy* for some tokens: where one of them can
// begin a rule and can also follow an empty one, it selects the first. Read so, the cover has
// exactly the parses of the table.
#pragma once

#include "tools/covers/ll_cover.h"
#include "tools/covers/table_prediction.h"

namespace takin::covers {

struct GreedyCover {
  Cover cover;
  std::vector<SymbolId> greedy;  // With none, it is LL(1).
};

// The choices have no recovery. Throws Impossible or LimitExceeded.
[[nodiscard]] GreedyCover to_greedy_cover(const Grammar& grammar, const Choices& choices,
                                          Meter& meter);

}  // namespace takin::covers
