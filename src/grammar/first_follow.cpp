#include "grammar/first_follow.h"

#include "base/digraph.h"

namespace takin {

FirstSets::FirstSets(const Grammar& grammar)
    : grammar_(&grammar), sets_(grammar.symbols().size(), grammar.no_tokens()) {
  for (const SymbolId token : grammar.tokens()) sets_[token].insert(token);
  std::vector<std::pair<SymbolId, SymbolId>> begins_with;
  for (const RuleId rule : grammar.rules()) {
    for (const SymbolId symbol : grammar[rule].rhs) {
      begins_with.emplace_back(grammar[rule].lhs, symbol);
      if (!grammar.is_nullable(symbol)) break;
    }
  }
  close_over(Rows<SymbolId, SymbolId>::grouped(sets_.size(), begins_with), sets_);
}

bool FirstSets::add_to(TokenSet& tokens, std::span<const SymbolId> symbols) const {
  for (const SymbolId symbol : symbols) {
    tokens.insert(sets_[symbol]);
    if (!grammar_->is_nullable(symbol)) return false;
  }
  return true;
}

IdVector<SymbolId, TokenSet> follow_sets(const Grammar& grammar) {
  const FirstSets first(grammar);
  IdVector<SymbolId, TokenSet> follow(grammar.symbols().size(), grammar.no_tokens());
  std::vector<std::pair<SymbolId, SymbolId>> ends;
  for (const ItemId item : grammar.items()) {
    const SymbolId symbol = grammar.after_dot(item);
    if (!grammar.is_nonterminal(symbol)) continue;
    if (first.add_to(follow[symbol], grammar.rest_of(next(item)))) {
      ends.emplace_back(symbol, grammar.lhs_of(item));
    }
  }
  close_over(Rows<SymbolId, SymbolId>::grouped(follow.size(), ends), follow);
  return follow;
}

}  // namespace takin
