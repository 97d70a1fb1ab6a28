// Random sentences of a grammar.
//
// Picking rules uniformly gives either tiny sentences or endless ones. So each sentence has an
// allowance of tokens beyond the shortest, which a rule shares out at random among its symbols.
#pragma once

#include <cstdint>

#include "base/random.h"
#include "grammar/grammar.h"
#include "grammar/shortest.h"

namespace takin {

class Sampler {
public:
  // Requires a grammar without useless symbols. Throws LimitExceeded if every sentence is
  // enormous or needs the `error` token.
  Sampler(const Grammar& grammar, SymbolId start, std::uint64_t seed);
  Sampler(const Grammar& grammar, std::uint64_t seed) : Sampler(grammar, grammar.start(), seed) {}

  // A sentence at most `allowance` tokens longer than the shortest. Precedence is not consulted.
  [[nodiscard]] Sentence sample(std::size_t allowance);

private:
  using Cost = ShortestYields::Cost;
  struct Goal {
    SymbolId symbol;
    Cost allowance;
  };

  RuleId choose_rule(const Goal& goal);
  void push_goals(RuleId rule, Cost allowance, std::vector<Goal>& goals);

  const Grammar* grammar_;
  SymbolId start_;
  ShortestYields shortest_;
  IdVector<RuleId, Cost> extra_costs_;  // Beyond the shortest yield of the left side.
  IdSet<SymbolId> unbounded_;           // The symbols that reach a recursion.
  Random random_;
};

}  // namespace takin
