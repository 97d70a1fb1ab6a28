// What must hold of the syntax tree of any text.
#pragma once

#include <string>

#include "front/readers.h"

namespace takin::kit {

// Empty if the leaves spell the text, the nodes nest, and only a text with a diagnostic has parts
// that are malformed or unexplained.
[[nodiscard]] std::string fault_in_syntax_tree(const std::string& text, front::Notation notation);

}  // namespace takin::kit
