// The built-in lexer of a parser that has actions.
#pragma once

#include "backend/bison/shared/job.h"

namespace takin::backend {

// Fills the holes of the skeletons in this folder.
void fill_lexer(const Job& job, Holes& holes);

}  // namespace takin::backend
