#include "reference/earley.h"

#include <map>

namespace takin::reference {
namespace {

// An item, and where its rule began.
using EarleyItem = std::pair<ItemId, std::size_t>;
// By the symbol after the dot.
using EarleySet = std::map<SymbolId, std::vector<EarleyItem>>;

std::vector<EarleyItem> moved_over(const EarleySet& items, SymbolId symbol) {
  std::vector<EarleyItem> moved;
  if (!items.contains(symbol)) return moved;
  for (const auto& [item, origin] : items.at(symbol)) moved.emplace_back(next(item), origin);
  return moved;
}

EarleySet predict_and_complete(const Grammar& grammar, const std::vector<EarleySet>& earlier,
                               std::vector<EarleyItem> pending) {
  EarleySet items;
  std::set<EarleyItem> seen;
  while (!pending.empty()) {
    const auto [item, origin] = pending.back();
    pending.pop_back();
    if (!seen.emplace(item, origin).second) continue;
    const SymbolId symbol = grammar.after_dot(item);
    items[symbol].emplace_back(item, origin);
    if (grammar.is_nonterminal(symbol)) {
      for (const RuleId rule : grammar.rules_of(symbol)) {
        pending.emplace_back(grammar.first_item(rule), earlier.size());
      }
      if (grammar.is_nullable(symbol)) pending.emplace_back(next(item), origin);
    } else if (symbol == none<SymbolId> && origin < earlier.size()) {
      std::ranges::copy(moved_over(earlier[origin], grammar.lhs_of(item)),
                        std::back_inserter(pending));
    }
  }
  return items;
}

}  // namespace

std::vector<std::set<SymbolId>> continuations(const Grammar& grammar, const Sentence& input) {
  std::vector<EarleySet> sets;
  std::vector<std::set<SymbolId>> tokens;
  for (std::vector<EarleyItem> kernel{{grammar.first_item(accept_rule), 0}}; !kernel.empty();) {
    sets.push_back(predict_and_complete(grammar, sets, kernel));
    tokens.emplace_back();
    for (const auto& waiting : sets.back()) {
      if (grammar.is_token(waiting.first)) tokens.back().insert(waiting.first);
    }
    if (sets.size() > input.size()) break;
    kernel = moved_over(sets.back(), input[sets.size() - 1]);
  }
  return tokens;
}

std::optional<Mistake> first_mistake(const Grammar& grammar, const Sentence& input) {
  std::vector<std::set<SymbolId>> all = continuations(grammar, input);
  const bool can_end = all.back().erase(end_token) > 0;
  if (can_end && all.size() > input.size()) return std::nullopt;
  Mistake mistake{all.size() - 1, {all.back().begin(), all.back().end()}};
  if (can_end) mistake.expected.push_back(end_token);
  return mistake;
}

}  // namespace takin::reference
