// The built-in lexer of a parser that has actions.
#pragma once

#include "backend/bison/job.h"

namespace takin::backend {

// Fills the holes of skeletons/lexer/.
void fill_lexer(const Job& job, Holes& holes);

}  // namespace takin::backend
