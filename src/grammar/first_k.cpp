#include "grammar/first_k.h"

namespace takin {

FirstK::FirstK(const Grammar& grammar, std::size_t k, Strings& strings, Meter& meter)
    : grammar_(&grammar),
      k_(k),
      strings_(&strings),
      meter_(&meter),
      of_symbol_(grammar.symbols().size()),
      of_item_(grammar.items().size()) {
  for (const SymbolId token : grammar.tokens()) of_symbol_[token] = {strings.repeat(token, 1)};
  std::deque<RuleId> pending(grammar.rules().begin(), grammar.rules().end());
  IdSet<RuleId> done(grammar.rules().size());
  for (; !pending.empty(); pending.pop_front()) {
    const Rule& rule = grammar[pending.front()];
    done.insert(pending.front());
    StringSet& known = of_symbol_[rule.lhs];
    StringSet grown;
    std::ranges::set_union(known, of_symbols(rule.rhs), std::back_inserter(grown));
    meter.spend(grown.size());
    if (grown.size() == known.size()) continue;
    known = std::move(grown);
    for (const RuleId user : grammar.uses_of(rule.lhs)) {
      if (done.contains(user)) pending.push_back(user);
      done.erase(user);
    }
  }
}

const StringSet& FirstK::of_rest(ItemId item) {
  if (!of_item_[item]) of_item_[item] = of_symbols(grammar_->rest_of(item));
  return *of_item_[item];
}

StringSet FirstK::join(const StringSet& heads, const StringSet& tails) {
  constexpr std::size_t steps_per_string = 8;
  StringSet joined;
  for (const StringId head : heads) {
    const bool is_full = (*strings_)[head].size() >= k_;
    meter_->spend(is_full ? 1 : steps_per_string * tails.size());
    if (is_full) {
      joined.push_back(head);
      continue;
    }
    for (const StringId tail : tails) joined.push_back(strings_->join(head, tail, k_));
  }
  sort_unique(joined);
  return joined;
}

StringSet FirstK::of_symbols(std::span<const SymbolId> symbols) {
  StringSet set{empty_string};
  for (const SymbolId symbol : symbols) set = join(set, of_symbol_[symbol]);
  return set;
}

}  // namespace takin
