// The built-in lexer of a parser that has actions.
#pragma once

#include "emit/job.h"

namespace takin::emit {

// Fills the holes of skeletons/lexer/.
void fill_lexer(const Job& job, Holes& holes);

}  // namespace takin::emit
