// The cheapest derivations of symbols, as steps.
#pragma once

#include "analysis/ambiguity/steps.h"
#include "grammar/shortest.h"

namespace takin::ambiguity {

using Cost = ShortestYields::Cost;

// Above any sum of yields, and small enough to add to one.
constexpr Cost impossible = Cost{1} << 60;

// Appends the cheapest derivation of each symbol. Throws LimitExceeded if that is enormous.
void expand(const Grammar& grammar, const ShortestYields& yields, std::span<const SymbolId> symbols,
            Steps& steps);

// The cheapest derivations that begin with one of a set of tokens.
class Starters {
public:
  Starters(const Grammar& grammar, const ShortestYields& yields, const TokenSet& tokens);

  // About what making one takes from a budget.
  [[nodiscard]] static std::size_t steps(const Grammar& grammar) {
    return 10 + grammar.rules().size() / 4;
  }

  [[nodiscard]] Cost cost(SymbolId symbol) const { return best_[symbol].cost; }
  [[nodiscard]] Cost cost(std::span<const SymbolId> symbols) const { return choose(symbols).first; }
  // The cost must not be impossible.
  void expand(std::span<const SymbolId> symbols, Steps& steps) const;

private:
  struct Best {
    Cost cost = impossible;
    RuleId rule = none<RuleId>;
    std::size_t supplier = 0;  // Which symbol of the rule gives the first token.
  };

  [[nodiscard]] std::pair<Cost, std::size_t> choose(std::span<const SymbolId> symbols) const;

  const Grammar* grammar_;
  const ShortestYields* yields_;
  IdVector<SymbolId, Best> best_;
};

}  // namespace takin::ambiguity
