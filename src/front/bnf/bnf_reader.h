// Textbook notation, a rule or directive on each line:
//
//     E -> E '+' T | T
//        | ε
#pragma once

#include "front/lowering/draft.h"

namespace takin::front {

// Returns false if a syntax error made it skip part of the file.
[[nodiscard]] bool read_bnf(const Source& source, Draft& draft, Diagnostics& diagnostics);

}  // namespace takin::front
