#include "tools/covers/congruence.h"

#include "base/interner.h"
#include "tools/covers/draft_cover.h"

namespace takin::covers {
namespace {

// Where the children for each rule begin among those of a node.
IdVector<RuleId, std::size_t> first_children(const Grammar& grammar) {
  IdVector<RuleId, std::size_t> firsts;
  IdVector<SymbolId, std::size_t> counts(grammar.symbols().size(), 0);
  for (const RuleId rule : grammar.rules()) {
    std::size_t& count = counts[grammar[rule].lhs];
    firsts.add(count);
    for (const SymbolId symbol : grammar[rule].rhs) count += grammar.is_token(symbol) ? 0U : 1U;
  }
  return firsts;
}

}  // namespace

Transitions::Transitions(const Grammar& grammar, const Target& target, Meter& meter) {
  const auto node_at = [&](std::uint32_t state, SymbolId symbol) {
    const auto [found, is_new] =
        numbers.try_emplace(pair_key(state, raw(symbol)), id_at<NodeId>(sources.size()));
    if (is_new) {
      sources.add(state);
      graph.symbols.add(symbol);
    }
    return found->second;
  };
  for (NodeId node = node_at(0, grammar.start()); raw(node) < sources.size(); node = next(node)) {
    std::vector<NodeId> children;
    meter.spend(32);
    for (const RuleId rule : grammar.rules_of(graph.symbols[node])) {
      std::uint32_t state = sources[node];
      meter.spend(4 * grammar[rule].rhs.size());
      for (const SymbolId symbol : grammar[rule].rhs) {
        if (!grammar.is_token(symbol)) children.push_back(node_at(state, symbol));
        state = target(state, symbol);
      }
    }
    graph.children.add(children);
  }
}

NodeGraph coarsest_congruence(const NodeGraph& graph, IdVector<NodeId, NodeId>& labels,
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

bool Congruence::merge(std::span<const NodeId> nodes, Meter& meter, const Consent& consent) {
  std::vector<std::pair<NodeId, NodeId>> pending;
  pending.reserve(nodes.size());
  for (const NodeId node : nodes) pending.emplace_back(nodes.front(), node);
  while (!pending.empty()) {
    const NodeId one = representative(pending.back().first);
    const NodeId other = representative(pending.back().second);
    pending.pop_back();
    if (one == other) continue;
    const auto [whole, absorbed] = std::minmax(one, other);
    parents_[absorbed] = whole;
    if (consent && !consent(whole, absorbed)) return false;
    const std::span<const NodeId> left = graph_->children[one];
    const std::span<const NodeId> right = graph_->children[other];
    meter.spend(4 + left.size());
    for (std::size_t i = 0; i < left.size(); ++i) {
      if (left[i] != right[i]) pending.emplace_back(left[i], right[i]);
    }
  }
  return true;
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

Cover Congruence::cover(const Grammar& grammar, std::span<const RuleId> ranked) const {
  IdVector<SymbolId, std::vector<NodeId>> copies(grammar.symbols().size());
  for (const NodeId node : parents_.ids()) {
    if (parents_[node] == node) copies[graph_->symbols[node]].push_back(node);
  }
  DraftCover draft(grammar);
  IdVector<NodeId, SymbolId> names(parents_.size());
  for (const SymbolId symbol : grammar.nonterminals()) {
    if (copies[symbol].empty()) continue;
    names[copies[symbol].front()] = draft.keep(symbol);
    for (const NodeId node : std::span(copies[symbol]).subspan(1))
      names[node] = draft.add_nonterminal(symbol, grammar[symbol].name);
  }
  const IdVector<RuleId, std::size_t> first_child = first_children(grammar);
  const auto add_copy = [&](NodeId node, RuleId original) {
    Rule rule = grammar[original];
    rule.lhs = names[node];
    std::size_t child = first_child[original];
    for (SymbolId& symbol : rule.rhs) {
      if (!grammar.is_token(symbol))
        symbol = names[representative(graph_->children[node][child++])];
    }
    draft.add_rule(std::move(rule), {{grammar[original].rhs.size(), original}});
  };
  for (const RuleId rule : IdRange<RuleId>(1, grammar.rules().size())) {
    const SymbolId lhs = grammar[rule].lhs;
    const std::span<const NodeId> all = copies[lhs];
    for (const NodeId node : std::ranges::binary_search(ranked, rule) ? all : all.first(1))
      add_copy(node, rule);
    if (rule != grammar.rules_of(lhs).back()) continue;
    for (const NodeId node : all.subspan(1)) {
      for (const RuleId sibling : grammar.rules_of(lhs)) {
        if (!std::ranges::binary_search(ranked, sibling)) add_copy(node, sibling);
      }
    }
  }
  return std::move(draft).finish(names[NodeId{0}]);
}

}  // namespace takin::covers
