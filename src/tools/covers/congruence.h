// Copies of nonterminals that give a cover, however they are chosen.
//
// A node is a nonterminal in some context. Its children are the nodes of the nonterminals in its
// rules, in order. If nodes are put in classes so that equivalent nodes have equivalent children,
// then a nonterminal for each class, with one copy of each rule, has the original's parse trees.
// Lee and Park merge nodes whose children differ, which can make the result ambiguous.
#pragma once

#include <functional>

#include "base/hash.h"
#include "base/meter.h"
#include "tools/covers/cover.h"

namespace takin::covers {

enum class NodeId : std::uint32_t {};

// Node 0 is the start symbol's.
struct NodeGraph {
  IdVector<NodeId, SymbolId> symbols;
  Rows<NodeId, NodeId> children;
};

// The transitions on nonterminals of an automaton, whose states go by their numbers.
struct Transitions {
  using Target = std::function<std::uint32_t(std::uint32_t, SymbolId)>;

  Transitions(const Grammar& grammar, const Target& target, Meter& meter);

  [[nodiscard]] NodeId at(std::uint32_t state, SymbolId symbol) const {
    return numbers.at(pair_key(state, raw(symbol)));
  }

  NodeGraph graph;
  IdVector<NodeId, std::uint32_t> sources;
  PairMap<NodeId> numbers;
};

// The graph of the coarsest congruence that keeps different labels apart. Each label is replaced by
// the node's class.
[[nodiscard]] NodeGraph coarsest_congruence(const NodeGraph& graph,
                                            IdVector<NodeId, NodeId>& labels, Meter& meter);

// A congruence that grows by merging.
class Congruence {
public:
  explicit Congruence(const NodeGraph& graph);

  [[nodiscard]] NodeId representative(NodeId node) const;
  // Told of each class that has been absorbed, and of the one that it is now part of.
  using Consent = std::function<bool(NodeId whole, NodeId absorbed)>;
  // Also merges their children. If it is denied consent, it returns false, and what it leaves is no
  // congruence.
  bool merge(std::span<const NodeId> nodes, Meter& meter, const Consent& consent = {});
  // The representatives of the classes of a nonterminal.
  [[nodiscard]] std::vector<NodeId> copies_of(SymbolId symbol) const;
  [[nodiscard]] std::size_t rule_count(const Grammar& grammar) const;

  // The first copy of each nonterminal keeps its name and the places of its rules. The rules of the
  // other copies follow its last one. But yacc prefers the earlier of two rules, so the copies of
  // the `ranked` rules, which are sorted, follow their originals.
  [[nodiscard]] Cover cover(const Grammar& grammar, std::span<const RuleId> ranked = {}) const;

private:
  const NodeGraph* graph_;
  mutable IdVector<NodeId, NodeId> parents_;
};

}  // namespace takin::covers
