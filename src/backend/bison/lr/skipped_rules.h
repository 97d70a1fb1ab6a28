// Which unit rules a bottom-up parser skips, and how it makes up for that where it has locations.
//
// The default YYLLOC_DEFAULT leaves the location of a single symbol as it is. But any header may
// define another, so only the C compiler can tell. The parser then runs that once for each rule
// that it skips, at the moment at which Bison's would reduce: see skipped_rules.c.mustache.
#pragma once

#include "backend/bison/shared/job.h"
#include "tables/collapse.h"

namespace takin::backend {

[[nodiscard]] IdSet<RuleId> skippable_rules(const Job& job, const tables::ParserPlan& plan);

// `numbers` are those of the collapsed states on the stack.
void fill_skipped_rules(const Job& job, const IdSet<RuleId>& skipped,
                        const tables::ParserPlan& whole, const tables::CollapsedPlan& collapsed,
                        const IdVector<tables::StateId, std::uint32_t>& numbers, Holes& holes);

}  // namespace takin::backend
