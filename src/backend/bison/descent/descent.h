// A recursive-descent parser from a strong LL(k) cover. The values stay on a stack, as in yacc, so
// the original's actions run unchanged wherever the cover has their markers.
// moves.c.mustache has the macros that its functions are made of.
#pragma once

#include "backend/bison/shared/job.h"
#include "tools/covers/ll_cover.h"

namespace takin::backend {

void fill_descent(const Job& job, const covers::LlCover& ll, Holes& holes);

}  // namespace takin::backend
