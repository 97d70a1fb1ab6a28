// Bison's warnings of conflicts, and its errors where %expect has other counts.
#pragma once

#include "analysis/table_choice.h"

namespace takin::library {

// It does not warn of conflicts unless `some_remain` after lookahead.
void check_expectations(const Semantics& semantics, std::span<const lr::Cell> conflicts,
                        bool some_remain, Diagnostics& diagnostics);

}  // namespace takin::library
