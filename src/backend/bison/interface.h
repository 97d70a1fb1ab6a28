// What a parser shows to the code around it: names, token codes, types and signatures.
#pragma once

#include "backend/bison/shared/values.h"

namespace takin::backend {

[[nodiscard]] Dialect dialect_for(const Features& features);

// What both interfaces have.
void fill_interface(const Job& job, Holes& holes);

// What the skeletons in c/, or those in cxx/, add to that.
void fill_functions(const Job& job, Holes& holes);
void fill_class(const Job& job, Holes& holes);

[[nodiscard]] const Values& plain_values();
[[nodiscard]] const Values& variants();

// Lists the types that a variant can hold, and the tokens of each.
void fill_variant_types(const Job& job, Holes& holes);

}  // namespace takin::backend
