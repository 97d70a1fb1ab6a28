// A recursive-descent parser from its procedures. The values stay on a stack, as in yacc, so the
// original's actions run unchanged. moves.c.mustache has the macros that its functions are made of.
#pragma once

#include "backend/bison/shared/job.h"
#include "tools/covers/procedures.h"

namespace takin::backend {

void fill_descent(const Job& job, const covers::Procedures& procedures, Holes& holes);

}  // namespace takin::backend
