#include "run/tree.h"

namespace takin::run {

Tree build_tree(const Grammar& grammar, std::span<const SymbolId> input, const Run& run) {
  Tree tree;
  std::vector<NodeId> stack;
  std::uint32_t position = 0;
  const auto push = [&](SymbolId symbol, RuleId rule, std::size_t child_count) {
    tree.children.add(std::span(stack).last(child_count));
    stack.resize(stack.size() - child_count);
    stack.push_back(tree.nodes.add({symbol, rule, position}));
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
      case Move::Kind::pop: stack.pop_back(); break;
      case Move::Kind::discard: ++position; break;
      case Move::Kind::reject:
      case Move::Kind::accept: break;
    }
  }
  tree.root = stack.front();
  return tree;
}

}  // namespace takin::run
