// From the syntax tree of a .bnf file to a draft.
#pragma once

#include "front/lowering/draft.h"

namespace takin::front::bnf {

// Passes over what is malformed.
void lower(const syntax::Tree& tree, const Source& source, Draft& draft, Diagnostics& diagnostics);

}  // namespace takin::front::bnf
