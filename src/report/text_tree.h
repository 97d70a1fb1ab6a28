// The tree of a text, with positions, as `takin parse` prints it.
#pragma once

#include <ostream>

#include "run/text_input.h"

namespace takin::report {

void print_tree(std::ostream& out, const run::TextTables& tables, const runtime::Tree& tree);
void print_tree_json(std::ostream& out, const run::TextTables& tables, const runtime::Tree& tree);
void print_tree_dot(std::ostream& out, const run::TextTables& tables, const runtime::Tree& tree);

}  // namespace takin::report
