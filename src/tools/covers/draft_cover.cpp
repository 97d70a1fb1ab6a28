#include "tools/covers/draft_cover.h"

#include <fmt/core.h>

namespace takin::covers {

DraftCover::DraftCover(const Grammar& original) : original_(&original) {
  for (const SymbolId symbol : original.symbols()) {
    names_.insert({original[symbol].name, original[symbol].word});
    if (original.is_token(symbol)) keep(symbol);
  }
  add_rule({keep(original[accept_rule].lhs), {}}, {});
}

SymbolId DraftCover::keep(SymbolId original) {
  return symbols_.add((*original_)[original]);
}

SymbolId DraftCover::add_nonterminal(SymbolId original, const std::string& stem) {
  std::size_t& number = last_numbers_.try_emplace(stem, 1).first->second;
  std::string name = stem;
  while (!names_.insert(name).second) name = fmt::format("{}_{}", stem, ++number);
  return symbols_.add({.name = std::move(name), .span = (*original_)[original].span});
}

RuleId DraftCover::add_rule(Rule rule, std::vector<Marker> markers) {
  markers_.add(std::move(markers));
  return rules_.add(std::move(rule));
}

Cover DraftCover::finish(SymbolId start) && {
  rules_[accept_rule].rhs = {start, end_token};
  return {Grammar(std::move(symbols_), original_->tokens().size(), std::move(rules_)),
          std::move(markers_)};
}

}  // namespace takin::covers
