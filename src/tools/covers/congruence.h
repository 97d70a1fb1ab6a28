// Copies of nonterminals that give a cover, however they are chosen.
//
// A node is a nonterminal in some context. Its children are the nodes of the nonterminals in its
// rules, in order. If nodes are put in classes so that equivalent nodes have equivalent children,
// then a nonterminal for each class, with one copy of each rule, has the original's parse trees.
// Lee and Park merge nodes whose children differ, which can make the result ambiguous.
#pragma once

#include "analysis/classes/carrying.h"
#include "tools/covers/cover.h"

namespace takin::covers {

enum class NodeId : std::uint32_t {};

// Node 0 is the start symbol's.
struct NodeGraph {
  IdVector<NodeId, SymbolId> symbols;
  Rows<NodeId, NodeId> children;
};

// The automaton's transitions on nonterminals. `labels` gets a number for each, equal where the
// strings of `asked` that follow are.
[[nodiscard]] NodeGraph nodes_of(const Grammar& grammar,
                                 const classes::CarryingAutomaton& automaton,
                                 const classes::Asked& asked, IdVector<NodeId, NodeId>& labels,
                                 Meter& meter);

// The graph of the coarsest congruence that keeps different labels apart.
[[nodiscard]] NodeGraph coarsest_congruence(const NodeGraph& graph, IdVector<NodeId, NodeId> labels,
                                            Meter& meter);

// A congruence that grows by merging.
class Congruence {
public:
  explicit Congruence(const NodeGraph& graph);

  [[nodiscard]] NodeId representative(NodeId node) const;
  // Also merges their children.
  void merge(NodeId one, NodeId other);
  // The representatives of the classes of a nonterminal.
  [[nodiscard]] std::vector<NodeId> copies_of(SymbolId symbol) const;
  [[nodiscard]] std::size_t rule_count(const Grammar& grammar) const;

  // The first copy of each nonterminal keeps its name and the places of its rules. The rules of the
  // other copies follow its last one.
  [[nodiscard]] Cover cover(const Grammar& grammar) const;

private:
  const NodeGraph* graph_;
  mutable IdVector<NodeId, NodeId> parents_;
};

}  // namespace takin::covers
