// The sections and rules of a .y file.
#pragma once

#include "syntax/draft.h"

namespace takin::syntax {

// Returns false if a syntax error made it skip part of the file.
[[nodiscard]] bool read_bison(Source& source, Draft& draft, Diagnostics& diagnostics);

}  // namespace takin::syntax
