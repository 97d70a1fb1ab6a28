// Bison's warnings of conflicts, and its errors where %expect has other counts.
#pragma once

#include "analysis/table_choice.h"

namespace takin::library {

void check_expectations(const Semantics& semantics, std::span<const lr::Cell> conflicts,
                        Diagnostics& diagnostics);

}  // namespace takin::library
