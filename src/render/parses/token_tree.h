// The derivation of tokens, as `takin parse` prints it. Every format takes space linear in the
// input, however deep it nests.
#pragma once

#include <ostream>

#include "tools/parsing/derivation_graph.h"

namespace takin::render {

void print_tree(std::ostream& out, const Grammar& grammar, const parsing::DerivationGraph& tree);
void print_tree_json(std::ostream& out, const Grammar& grammar,
                     const parsing::DerivationGraph& tree);
void print_tree_dot(std::ostream& out, const Grammar& grammar,
                    const parsing::DerivationGraph& tree);
void print_rules(std::ostream& out, std::span<const RuleId> rules);

}  // namespace takin::render
