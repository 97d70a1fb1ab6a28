// The symbols and EBNF groups of a right side in a .y file.
#pragma once

#include "front/lowering/ebnf.h"
#include "front/yacc/bison_cursor.h"

namespace takin::front {

[[nodiscard]] bool at_element(const BisonCursor& cursor);

// Reads a symbol or a group, with its operator and [name]. Throws SyntaxError.
[[nodiscard]] Element read_element(BisonCursor& cursor);

}  // namespace takin::front
