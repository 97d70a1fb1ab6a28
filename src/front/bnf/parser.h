// From textbook notation, with a rule or directive on each line, to its syntax tree:
//
//     E -> E '+' T | T
//        | ε
//
//     file:         (declaration | rule)*
//     declaration:  directive, and the other tokens of its line
//     rule:         left_side alternative (declaration* alternative)*
//     left_side:    element+
//     alternative:  (colon | bar) (epsilon | element*)
//     element:      name | angled_name | string
//
// A `malformed` node holds a line, or an alternative and the rest of its line, that has an error.
#pragma once

#include "base/diagnostic.h"
#include "grammar/syntax_tree.h"

namespace takin::front::bnf {

[[nodiscard]] syntax::Tree parse(const Source& source, Diagnostics& diagnostics);

}  // namespace takin::front::bnf
