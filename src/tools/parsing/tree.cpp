#include "tools/parsing/tree.h"

namespace takin::parsing {

Tree build_tree(const Grammar& grammar, std::span<const SymbolId> input, const Run& run) {
  Tree tree;
  // The nodes that have no parent yet, and where each symbol of the stack starts among them. A
  // repetition is no node, and leaves its children there.
  std::vector<NodeId> orphans;
  std::vector<std::size_t> stack;
  std::uint32_t position = 0;
  const auto push = [&](SymbolId symbol, RuleId rule, std::size_t length) {
    const std::size_t first = length == 0 ? orphans.size() : stack[stack.size() - length];
    stack.resize(stack.size() - length);
    stack.push_back(first);
    if (grammar[symbol].is_repetition) return;
    tree.children.add(std::span(orphans).subspan(first));
    orphans.resize(first);
    orphans.push_back(tree.nodes.add({symbol, rule, position}));
  };
  for (const Move& move : run.moves) {
    switch (move.kind) {
      case Move::Kind::shift:
        push(position < input.size() ? input[position] : end_token, none<RuleId>, 0);
        ++position;
        break;
      case Move::Kind::reduce:
        push(grammar[move.rule].lhs, move.rule, grammar[move.rule].rhs.size());
        break;
      case Move::Kind::shift_error: push(error_token, none<RuleId>, 0); break;
      case Move::Kind::pop:
        orphans.resize(stack.back());
        stack.pop_back();
        break;
      case Move::Kind::discard: ++position; break;
      case Move::Kind::reject:
      case Move::Kind::accept: break;
    }
  }
  tree.root = orphans.front();
  return tree;
}

}  // namespace takin::parsing
