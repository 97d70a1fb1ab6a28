// The tree of a text, with positions, as `takin parse` prints it.
#pragma once

#include <ostream>

#include "grammar/grammar.h"
#include "runtime/tables.h"
#include "runtime/tree.h"

namespace takin::render {

struct TreeNames {
  const Grammar& grammar;
  const runtime::detail::Tables& tables;
};

void print_tree(std::ostream& out, const TreeNames& names, const runtime::Tree& tree);
void print_tree_json(std::ostream& out, const TreeNames& names, const runtime::Tree& tree);
void print_tree_dot(std::ostream& out, const TreeNames& names, const runtime::Tree& tree);

}  // namespace takin::render
