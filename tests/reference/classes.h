// The classes with k tokens of lookahead, by their definitions and with every set listed in full.
#pragma once

#include <optional>
#include <set>
#include <tuple>

#include "grammar/grammar.h"

namespace takin::reference {

struct Classes {
  bool slr = true;
  bool lalr = true;
  bool lr = true;
  bool ll = true;
  bool plr = true;
  std::size_t coloured_rules = 0;  // A copy of each rule for each canonical state that expects it.
};

// Precedence is ignored.
[[nodiscard]] Classes classes_of(const Grammar& grammar, std::size_t k);

// By Lee and Choe's Theorem 2.3, with every W tried and a fixed bound for n. Requires an LR(k)
// grammar. Nothing if it is too large for that.
[[nodiscard]] std::optional<bool> is_transformable(const Grammar& grammar, std::size_t k);

// (A, r) d^α (X, v), as the item A -> α • X β, r and v.
using Dependency = std::tuple<ItemId, Sentence, Sentence>;
[[nodiscard]] std::set<Dependency> d_relation(const Grammar& grammar, std::size_t k);

}  // namespace takin::reference
