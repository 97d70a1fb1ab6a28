// The symbols and EBNF groups of a right side in a .y file.
#pragma once

#include "syntax/bison_cursor.h"
#include "syntax/ebnf.h"

namespace takin::syntax {

[[nodiscard]] bool at_element(const BisonCursor& cursor);

// Reads a symbol or a group, with its operator and [name]. Throws SyntaxError.
[[nodiscard]] Element read_element(BisonCursor& cursor);

}  // namespace takin::syntax
