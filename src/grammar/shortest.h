// The cheapest sentence of each symbol.
//
// After Knuth, "A Generalization of Dijkstra's Algorithm". A token costs 1, but `error` and an
// explicit end of input cost more than any real sentence, so they appear only where they must.
#pragma once

#include <cstdint>

#include "grammar/grammar.h"

namespace takin {

class ShortestYields {
public:
  using Cost = std::uint64_t;
  static constexpr Cost unwritable_cost = Cost{1} << 24;

  // Requires a grammar without useless symbols.
  explicit ShortestYields(const Grammar& grammar);

  [[nodiscard]] Cost cost(SymbolId symbol) const { return costs_[symbol]; }
  [[nodiscard]] Cost cost(std::span<const SymbolId> symbols) const;
  // The first rule of a cheapest derivation. Following these rules always ends.
  [[nodiscard]] RuleId rule(SymbolId nonterminal) const { return rules_[nonterminal]; }

private:
  IdVector<SymbolId, Cost> costs_;
  IdVector<SymbolId, RuleId> rules_;
};

}  // namespace takin
