#include "reference/knuth.h"

namespace takin::reference {
namespace {

using Items = std::set<std::pair<ItemId, SymbolId>>;
using Starts = std::map<SymbolId, std::set<SymbolId>>;  // None stands for the empty string.

std::set<SymbolId> first_of(Starts& starts, std::span<const SymbolId> symbols, SymbolId then) {
  std::set<SymbolId> first;
  for (const SymbolId symbol : symbols) {
    first.insert(starts[symbol].begin(), starts[symbol].end());
    if (first.erase(none<SymbolId>) == 0) return first;
  }
  first.insert(then);
  return first;
}

Starts find_starts(const Grammar& grammar) {
  Starts starts;
  for (const SymbolId token : grammar.tokens()) starts[token] = {token};
  for (Starts old; old != starts;) {
    old = starts;
    for (const RuleId rule : grammar.rules()) {
      starts[grammar[rule].lhs].merge(first_of(starts, grammar[rule].rhs, none<SymbolId>));
    }
  }
  return starts;
}

Items close_items(const Grammar& grammar, Starts& starts, Items items) {
  for (Items old; old != items;) {
    old = items;
    for (const auto& [item, lookahead] : old) {
      if (!grammar.is_nonterminal(grammar.after_dot(item))) continue;
      for (const SymbolId token : first_of(starts, grammar.rest_of(next(item)), lookahead)) {
        for (const RuleId rule : grammar.rules_of(grammar.after_dot(item))) {
          items.emplace(grammar.first_item(rule), token);
        }
      }
    }
  }
  return items;
}

}  // namespace

std::vector<KnuthState> knuth_automaton(const Grammar& grammar) {
  Starts starts = find_starts(grammar);
  std::vector<KnuthState> states{
      {close_items(grammar, starts, {{grammar.first_item(accept_rule), undefined_token}})}};
  std::map<Items, std::size_t> numbers;
  for (std::size_t i = 0; i < states.size(); ++i) {
    std::map<SymbolId, Items> kernels;
    for (const auto& [item, lookahead] : states[i].items) {
      if (grammar.after_dot(item) != none<SymbolId>) {
        kernels[grammar.after_dot(item)].emplace(next(item), lookahead);
      }
    }
    for (const auto& [symbol, kernel] : kernels) {
      const auto [found, is_new] = numbers.emplace(kernel, states.size());
      if (is_new) states.push_back({close_items(grammar, starts, kernel)});
      states[i].targets[symbol] = found->second;
    }
  }
  return states;
}

}  // namespace takin::reference
