// Groups of tokens that most states treat alike, such as the keywords that can serve as names.
//
// One table entry then stands for a whole group, and only the exceptions get their own. That
// shrinks an SQL parser's table enough to stay in the cache. Any grouping is correct.
#pragma once

#include "tables/plan.h"

namespace takin::tables {

enum class GroupId : std::uint32_t {};

// Empty where the table is too small to gain from a second look-up.
[[nodiscard]] Rows<GroupId, SymbolId> group_tokens(const Grammar& grammar, const ParserPlan& plan);

}  // namespace takin::tables
