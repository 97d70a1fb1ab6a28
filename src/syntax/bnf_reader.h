// Textbook notation, a rule or directive on each line:
//
//     E -> E '+' T | T
//        | ε
#pragma once

#include "syntax/draft.h"

namespace takin::syntax {

// Returns false if a syntax error made it skip part of the file.
[[nodiscard]] bool read_bnf(const Source& source, Draft& draft, Diagnostics& diagnostics);

}  // namespace takin::syntax
