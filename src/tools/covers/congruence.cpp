#include "tools/covers/congruence.h"

#include "tools/covers/draft_cover.h"

namespace takin::covers {

using classes::CopyId;

NodeGraph nodes_of(const Grammar& grammar, const classes::CarryingAutomaton& automaton,
                   const classes::Asked& asked, IdVector<NodeId, NodeId>& labels, Meter& meter) {
  std::vector<std::pair<CopyId, SymbolId>> order;
  PairMap<NodeId> numbers;
  const auto node_at = [&](CopyId copy, SymbolId symbol) {
    const auto [found, is_new] =
        numbers.try_emplace(pair_key(raw(copy), raw(symbol)), id_at<NodeId>(order.size()));
    if (is_new) order.emplace_back(copy, symbol);
    return found->second;
  };
  NodeGraph graph;
  Interner<NodeId, StringId> label_sets;
  for (node_at(CopyId{0}, grammar.start()); graph.symbols.size() < order.size();) {
    const auto [origin, lhs] = order[graph.symbols.size()];
    std::vector<NodeId> children;
    for (const RuleId rule : grammar.rules_of(lhs)) {
      CopyId copy = origin;
      meter.spend(4 * grammar[rule].rhs.size());
      for (const SymbolId symbol : grammar[rule].rhs) {
        if (!grammar.is_token(symbol)) children.push_back(node_at(copy, symbol));
        copy = automaton.target(copy, symbol);
      }
    }
    graph.symbols.add(lhs);
    graph.children.add(children);
    StringSet label;
    std::ranges::set_intersection(asked[lhs], automaton.after(origin, lhs),
                                  std::back_inserter(label));
    meter.spend(32 + asked[lhs].size());
    labels.add(label_sets.intern(label).id);
  }
  return graph;
}

NodeGraph coarsest_congruence(const NodeGraph& graph, IdVector<NodeId, NodeId> labels,
                              Meter& meter) {
  std::vector<std::uint32_t> key;
  for (std::size_t count = 0;;) {
    meter.spend(graph.children.value_count() + 8 * labels.size());
    Interner<NodeId, std::uint32_t> keys;
    IdVector<NodeId, NodeId> refined;
    for (const NodeId node : labels.ids()) {
      key = {raw(graph.symbols[node]), raw(labels[node])};
      for (const NodeId child : graph.children[node]) key.push_back(raw(labels[child]));
      refined.add(keys.intern(key).id);
    }
    labels = std::move(refined);
    if (std::exchange(count, keys.size()) == keys.size()) break;
  }
  // Classes are numbered in the order of their first members.
  NodeGraph quotient;
  for (const NodeId node : labels.ids()) {
    if (raw(labels[node]) < quotient.symbols.size()) continue;
    std::vector<NodeId> children;
    for (const NodeId child : graph.children[node]) children.push_back(labels[child]);
    quotient.symbols.add(graph.symbols[node]);
    quotient.children.add(children);
  }
  return quotient;
}

Congruence::Congruence(const NodeGraph& graph) : graph_(&graph) {
  for (const NodeId node : graph.symbols.ids()) parents_.add(node);
}

NodeId Congruence::representative(NodeId node) const {
  while (parents_[node] != node) node = parents_[node] = parents_[parents_[node]];
  return node;
}

void Congruence::merge(NodeId one, NodeId other) {
  for (std::vector pending{std::pair(one, other)}; !pending.empty();) {
    const NodeId first = representative(pending.back().first);
    const NodeId second = representative(pending.back().second);
    pending.pop_back();
    if (first == second) continue;
    parents_[std::max(first, second)] = std::min(first, second);
    for (std::size_t i = 0; i < graph_->children[first].size(); ++i) {
      pending.emplace_back(graph_->children[first][i], graph_->children[second][i]);
    }
  }
}

std::vector<NodeId> Congruence::copies_of(SymbolId symbol) const {
  std::vector<NodeId> copies;
  for (const NodeId node : parents_.ids()) {
    if (parents_[node] == node && graph_->symbols[node] == symbol) copies.push_back(node);
  }
  return copies;
}

std::size_t Congruence::rule_count(const Grammar& grammar) const {
  std::size_t count = 0;
  for (const NodeId node : parents_.ids()) {
    if (parents_[node] == node) count += grammar.rules_of(graph_->symbols[node]).size();
  }
  return count;
}

Cover Congruence::cover(const Grammar& grammar) const {
  IdVector<SymbolId, std::vector<NodeId>> copies(grammar.symbols().size());
  for (const NodeId node : parents_.ids()) {
    if (parents_[node] == node) copies[graph_->symbols[node]].push_back(node);
  }
  DraftCover draft(grammar);
  IdVector<NodeId, SymbolId> names(parents_.size());
  for (const SymbolId symbol : grammar.nonterminals()) {
    for (const NodeId node : copies[symbol]) {
      names[node] = node == copies[symbol].front()
                        ? draft.keep(symbol)
                        : draft.add_nonterminal(symbol, grammar[symbol].name);
    }
  }
  IdVector<NodeId, std::size_t> children_used(parents_.size(), 0);
  const auto add_copy = [&](NodeId node, RuleId original) {
    Rule rule = grammar[original];
    rule.lhs = names[node];
    for (SymbolId& symbol : rule.rhs) {
      if (grammar.is_token(symbol)) continue;
      symbol = names[representative(graph_->children[node][children_used[node]++])];
    }
    draft.add_rule(std::move(rule), {{grammar[original].rhs.size(), original}});
  };
  for (const RuleId rule : IdRange<RuleId>(1, grammar.rules().size())) {
    const SymbolId lhs = grammar[rule].lhs;
    add_copy(copies[lhs].front(), rule);
    if (rule != grammar.rules_of(lhs).back()) continue;
    for (const NodeId node : std::span(copies[lhs]).subspan(1)) {
      for (const RuleId sibling : grammar.rules_of(lhs)) add_copy(node, sibling);
    }
  }
  return std::move(draft).finish(names[NodeId{0}]);
}

}  // namespace takin::covers
