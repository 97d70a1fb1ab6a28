// What a parser that forks knows of its rules: %dprec, %merge and predicates.
#pragma once

#include "backend/bison/shared/job.h"
#include "tables/plan.h"

namespace takin::backend {

// Fills the holes of graph.c, script.c, forks.c and fork_loop.c, whether or not the plan forks.
void fill_forks(const Job& job, const tables::ParserPlan& plan, Holes& holes);

}  // namespace takin::backend
