// What `takin parse` prints. Every format takes space linear in the input, however deep it nests.
#pragma once

#include <ostream>

#include "tools/parsing/token_input.h"
#include "tools/parsing/tree.h"

namespace takin::render {

void print_tree(std::ostream& out, const Grammar& grammar, const parsing::Tree& tree);
void print_tree_json(std::ostream& out, const Grammar& grammar, const parsing::Tree& tree);
void print_tree_dot(std::ostream& out, const Grammar& grammar, const parsing::Tree& tree);
void print_rules(std::ostream& out, std::span<const RuleId> rules);
void print_trace(std::ostream& out, const Grammar& grammar, std::span<const SymbolId> input,
                 const parsing::Run& run);

// The run's syntax errors, located in its input.
void explain_rejection(const Grammar& grammar, const parsing::TokenInput& input,
                       const parsing::Run& run, Diagnostics& diagnostics);

}  // namespace takin::render
