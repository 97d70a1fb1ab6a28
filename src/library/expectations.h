// Bison's warnings of conflicts, and its errors where %expect has other counts.
#pragma once

#include "analysis/table_choice.h"

namespace takin::library {

// It does not warn of `conflicts` unless some remain in `parser`, after lookahead.
void check_expectations(const Specification& specification, std::span<const lr::Cell> conflicts,
                        const analysis::ParserTable& parser, Diagnostics& diagnostics);

}  // namespace takin::library
