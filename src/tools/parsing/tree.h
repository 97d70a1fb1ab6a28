// The parse tree of a run. It is flat, so no depth of nesting can overflow the call stack.
#pragma once

#include "tools/parsing/interpreter.h"

namespace takin::parsing {

enum class NodeId : std::uint32_t {};

struct Tree {
  struct Node {
    SymbolId symbol;
    RuleId rule;  // None for a token.
    // Of a token in the input, or of a joined node in its left side. In a derivation graph, a node
    // with a rule has the number of its reduction here, from 1.
    std::uint32_t position;
    // In a derivation graph, the first symbol of the left side that this one is a later symbol of.
    NodeId joins = none<NodeId>;
  };

  IdVector<NodeId, Node> nodes;
  Rows<NodeId, NodeId> children;
  NodeId root{};

  // Calls `enter(node, depth)` before a node's children and `leave(node)` after them.
  template <class Enter, class Leave>
  void walk(Enter enter, Leave leave) const {
    std::vector<std::pair<NodeId, std::size_t>> path{{root, 0}};
    enter(root, std::size_t{0});
    while (!path.empty()) {
      auto& [node, visited] = path.back();
      if (visited == children[node].size()) {
        leave(node);
        path.pop_back();
      } else {
        const NodeId child = children[node][visited++];
        enter(child, path.size());
        path.emplace_back(child, 0);
      }
    }
  }
};

// The run must have accepted. What recovery threw away is not in the tree.
[[nodiscard]] Tree build_tree(const Grammar& grammar, std::span<const SymbolId> input,
                              const Run& run);

}  // namespace takin::parsing
