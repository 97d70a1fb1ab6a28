#include "grammar/shortest.h"

#include <queue>

namespace takin {

ShortestYields::ShortestYields(const Grammar& grammar)
    : costs_(grammar.symbols().size(), 1), rules_(grammar.symbols().size(), none<RuleId>) {
  for (const SymbolId token : IdRange<SymbolId>(0, built_in_token_count)) {
    costs_[token] = unwritable_cost;
  }
  using Offer = std::pair<Cost, RuleId>;
  std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers;
  IdVector<RuleId, std::size_t> unsettled(grammar.rules().size(), 0);
  for (const RuleId rule : grammar.rules()) {
    for (const SymbolId symbol : grammar[rule].rhs) {
      if (!grammar.is_token(symbol)) ++unsettled[rule];
    }
    if (unsettled[rule] == 0) offers.emplace(cost(grammar[rule].rhs), rule);
  }
  while (!offers.empty()) {
    const auto [offered, rule] = offers.top();
    offers.pop();
    const SymbolId lhs = grammar[rule].lhs;
    if (rules_[lhs] != none<RuleId>) continue;
    rules_[lhs] = rule;
    costs_[lhs] = offered;
    for (const RuleId user : grammar.uses_of(lhs)) {
      if (--unsettled[user] == 0) offers.emplace(cost(grammar[user].rhs), user);
    }
  }
}

ShortestYields::Cost ShortestYields::cost(std::span<const SymbolId> symbols) const {
  constexpr Cost ceiling = Cost{1} << 56;  // Lengths can double with each rule.
  Cost sum = 0;
  for (const SymbolId symbol : symbols) sum = std::min(ceiling, sum + costs_[symbol]);
  return sum;
}

}  // namespace takin
