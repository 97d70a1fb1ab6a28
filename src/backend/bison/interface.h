// What a parser shows to the code around it: names, token codes, types and signatures.
#pragma once

#include "backend/bison/job.h"

namespace takin::backend {

// The enumerator for a token. Empty if it has none.
[[nodiscard]] std::string token_name(const Job& job, SymbolId token);

void fill_interface(const Job& job, Holes& holes);

// What the C++ class adds to that.
void fill_class(const Job& job, Holes& holes);

}  // namespace takin::backend
