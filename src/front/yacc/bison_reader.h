// The sections and rules of a .y file.
#pragma once

#include "front/lowering/draft.h"

namespace takin::front {

// Returns false if a syntax error made it skip part of the file.
[[nodiscard]] bool read_bison(Source& source, Draft& draft, Diagnostics& diagnostics);

}  // namespace takin::front
