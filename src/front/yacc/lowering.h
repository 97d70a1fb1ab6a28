// From the syntax tree of a .y file to a draft.
#pragma once

#include "front/lowering/draft.h"

namespace takin::front::yacc {

// Passes over malformed rules and declarations.
void lower(const syntax::Tree& tree, const Source& source, Draft& draft, Diagnostics& diagnostics);

// The built-in token that Bison has this second name for, or none.
[[nodiscard]] SymbolId built_in_synonym(std::string_view name);

}  // namespace takin::front::yacc
