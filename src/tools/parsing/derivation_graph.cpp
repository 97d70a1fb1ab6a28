#include "tools/parsing/derivation_graph.h"

namespace takin::parsing {

void GraphBuilder::shift(const runtime::detail::Token& token, std::uint32_t /*state*/) {
  push({SymbolId{token.symbol}, none<RuleId>, position_++}, 0);
}

void GraphBuilder::shift_pushed(std::uint32_t /*symbol*/, std::uint32_t /*state*/) {
  push(pushed_.back(), 0);
  pushed_.pop_back();
}

void GraphBuilder::shift_error(std::uint32_t /*state*/) {
  push({error_token, none<RuleId>, position_}, 0);
}

void GraphBuilder::reduce(std::uint32_t number, std::uint32_t /*state*/) {
  const Rule& rule = grammar_[RuleId{number}];
  push({rule.lhs, RuleId{number}, ++step_}, rule.rhs.size());
  for (auto i = static_cast<std::uint32_t>(rule.lhs_rest.size()); i > 0; --i) {
    pushed_.push_back({rule.lhs_rest[i - 1], none<RuleId>, i, orphans_.back()});
  }
}

void GraphBuilder::pop(std::uint32_t /*state*/) {
  orphans_.resize(stack_.back());
  stack_.pop_back();
}

// In a tree, a repetition is no node, and leaves its children among the orphans.
void GraphBuilder::push(const DerivationGraph::Node& node, std::size_t length) {
  const std::size_t first = length == 0 ? orphans_.size() : stack_[stack_.size() - length];
  stack_.resize(stack_.size() - length);
  stack_.push_back(first);
  if (grammar_.stands_for_token(node.symbol)) {
    graph.nodes[orphans_.back()].symbol = grammar_.original(node.symbol);
  }
  if (grammar_[node.symbol].is_hidden && grammar_.is_context_free()) return;
  graph.children.add(std::span(orphans_).subspan(first));
  orphans_.resize(first);
  orphans_.push_back(graph.nodes.add(node));
}

}  // namespace takin::parsing
