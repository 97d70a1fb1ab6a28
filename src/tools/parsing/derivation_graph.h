// A derivation of tokens: a tree, in which unrestricted rules also join nodes. A rule's right side
// hangs from the first symbol of its left side, and the others are joined to that one. It is flat,
// so no depth of nesting can overflow the call stack.
#pragma once

#include "grammar/grammar.h"
#include "runtime/sink.h"

namespace takin::parsing {

enum class NodeId : std::uint32_t {};

struct DerivationGraph {
  struct Node {
    SymbolId symbol;
    RuleId rule;  // None for a token.
    // Of a token in the input, or of a joined node in its left side. A node
    // with a rule has the number of its reduction here, from 1.
    std::uint32_t position;
    // The first symbol of the left side that this one is a later symbol of.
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

// What recovery throws away is not in the graph.
class GraphBuilder : public runtime::detail::Sink {
public:
  explicit GraphBuilder(const Grammar& grammar) : grammar_(grammar) {}

  void shift(const runtime::detail::Token& token, std::uint32_t state);
  void shift_pushed(std::uint32_t symbol, std::uint32_t state);
  void shift_error(std::uint32_t state);
  void reduce(std::uint32_t number, std::uint32_t state);
  void pop(std::uint32_t state);
  void discard() { ++position_; }
  void discard_pushed() { pushed_.pop_back(); }
  void accept() { graph.root = orphans_.front(); }

  DerivationGraph graph;

private:
  void push(const DerivationGraph::Node& node, std::size_t length);

  const Grammar& grammar_;
  // The nodes that have no parent yet, and where each symbol of the stack starts among them.
  std::vector<NodeId> orphans_;
  std::vector<std::size_t> stack_;
  std::vector<DerivationGraph::Node> pushed_;
  std::uint32_t position_ = 0;
  std::uint32_t step_ = 0;
};

}  // namespace takin::parsing
