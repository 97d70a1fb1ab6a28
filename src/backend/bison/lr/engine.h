// The bottom-up engine: an LR parser with deciders, error recovery and unrestricted rules.
#pragma once

#include "backend/bison/shared/job.h"
#include "tables/plan.h"

namespace takin::backend {

void fill_bottom_up(const Job& job, const tables::ParserPlan& plan, Holes& holes);

// Whether the states on the stack have the numbers of the report. Tables give them others.
[[nodiscard]] bool stacks_bisons_states(const Job& job, const tables::ParserPlan& plan);

}  // namespace takin::backend
