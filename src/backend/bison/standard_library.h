// What a parser takes from the standard library.
//
// A header that it includes takes hundreds of names from the user: one's own `div` no longer
// compiles, and a token BIG_ENDIAN becomes 4321. So a parser includes no more than Bison's does,
// and for yacc.c that is nothing. But where the grammar's code uses a common name of the library,
// and neither declares it nor includes its header, the parser supplies it.
#pragma once

#include "backend/bison/shared/job.h"

namespace takin::backend {

void fill_standard_library(const Job& job, Holes& holes);

}  // namespace takin::backend
