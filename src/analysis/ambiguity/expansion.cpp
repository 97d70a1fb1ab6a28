#include "analysis/ambiguity/expansion.h"

#include <queue>

#include "base/diagnostic.h"

namespace takin::ambiguity {

void expand(const Grammar& grammar, const ShortestYields& yields, std::span<const SymbolId> symbols,
            Steps& steps) {
  constexpr std::size_t most_steps = 1'000'000;
  Steps pending;
  const auto plan = [&](std::span<const SymbolId> sequence) {
    std::transform(sequence.rbegin(), sequence.rend(), std::back_inserter(pending), Step::shift);
  };
  for (plan(symbols); !pending.empty();) {
    const Step step = pending.back();
    pending.pop_back();
    if (step.is_shift() && !grammar.is_token(step.symbol)) {
      pending.push_back(Step::reduce(yields.rule(step.symbol)));
      plan(grammar[pending.back().rule].rhs);
    } else {
      steps.push_back(step);
    }
    if (steps.size() > most_steps) {
      throw LimitExceeded("an example would need more than a million steps");
    }
  }
}

Starters::Starters(const Grammar& grammar, const ShortestYields& yields, const TokenSet& tokens)
    : grammar_(&grammar), yields_(&yields), best_(grammar.symbols().size()) {
  using Offer = std::pair<Cost, SymbolId>;
  std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers;
  for (const SymbolId token : tokens) offers.emplace(best_[token].cost = yields.cost(token), token);
  while (!offers.empty()) {
    const auto [offered, symbol] = offers.top();
    offers.pop();
    if (offered > cost(symbol)) continue;
    for (const RuleId rule : grammar.uses_of(symbol)) {
      const auto [total, supplier] = choose(grammar[rule].rhs);
      if (total >= cost(grammar[rule].lhs)) continue;
      best_[grammar[rule].lhs] = {total, rule, supplier};
      offers.emplace(total, grammar[rule].lhs);
    }
  }
}

std::pair<Cost, std::size_t> Starters::choose(std::span<const SymbolId> symbols) const {
  std::pair<Cost, std::size_t> best(impossible, 0);
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    if (cost(symbols[i]) < impossible) {
      best = std::min(best, {cost(symbols[i]) + yields_->cost(symbols.subspan(i + 1)), i});
    }
    if (!grammar_->is_nullable(symbols[i])) break;
  }
  return best;
}

void Starters::expand(std::span<const SymbolId> symbols, Steps& steps) const {
  // Goes down the chain of suppliers, then finishes each rule on the way back up.
  std::vector<std::pair<std::span<const SymbolId>, RuleId>> unfinished;
  RuleId rule = none<RuleId>;
  for (std::size_t supplier = choose(symbols).second;;) {
    ambiguity::expand(*grammar_, *yields_, symbols.first(supplier), steps);
    unfinished.emplace_back(symbols.subspan(supplier + 1), rule);
    const SymbolId symbol = symbols[supplier];
    if (grammar_->is_token(symbol)) {
      steps.push_back(Step::shift(symbol));
      break;
    }
    rule = best_[symbol].rule;
    supplier = best_[symbol].supplier;
    symbols = (*grammar_)[rule].rhs;
  }
  for (auto part = unfinished.rbegin(); part != unfinished.rend(); ++part) {
    ambiguity::expand(*grammar_, *yields_, part->first, steps);
    if (part->second != none<RuleId>) steps.push_back(Step::reduce(part->second));
  }
}

}  // namespace takin::ambiguity
