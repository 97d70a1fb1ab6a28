// The tree of a text, with positions, as `takin parse` prints it.
#pragma once

#include <ostream>

#include "tools/parsing/text_input.h"

namespace takin::render {

void print_tree(std::ostream& out, const parsing::TextTables& tables, const runtime::Tree& tree);
void print_tree_json(std::ostream& out, const parsing::TextTables& tables,
                     const runtime::Tree& tree);
void print_tree_dot(std::ostream& out, const parsing::TextTables& tables,
                    const runtime::Tree& tree);

}  // namespace takin::render
