// Bounds on what can stand right of each item's rule, which give its lookaheads.
//
// Harris solves his lookahead grammar by hand, and proves that no algorithm always can. But a rule
// reaches into what follows it only through Ω, the symbols that stand in a left side after its
// first. So a context is cut after its first symbol outside Ω, and long ones are either blurred,
// which gives an upper bound, or dropped, which gives a lower one. The least sets satisfy
//
//     R(goto(n, X), λ → αX•β)  ⊇  R(n, λ → α•Xβ)
//     R(n, Xδ → •η)            ⊇  pop(δ, push(β, R(n, λ → α•Xβ)))
//     Push(X, c)               ⊇  {cons(X, c)} ∪ push(η, pop(δ, {c}))   for each rule Xδ → η
//     Tail(cons(X, c))         ∋  c
//
// where push takes symbols from the right through Push, and pop takes them off through Tail. Only
// the Push sets that are asked for are made, or Tail would mix up contexts that never occur.
//
// Most of a real grammar is out of the unrestricted rules' reach: a nonterminal there begins with
// its FIRST set whatever follows it. It needs no Push sets, and its contexts are single tokens, so
// that part costs about what LALR(1) does.
#pragma once

#include <optional>

#include "analysis/unrestricted/collection.h"
#include "base/budget.h"

namespace takin::unrestricted {

struct ItemSets {
  // With no item live.
  ItemSets(const Grammar& grammar, const Collection& collection);

  IdSet<PlacedId> live;                // Some sentential form has the item.
  IdVector<PlacedId, TokenSet> first;  // Only completed items have one.

  void insert(const ItemSets& other);
  void intersect(const ItemSets& other);
  bool operator==(const ItemSets&) const = default;
};

// Whether to count the sentential forms in which a nonterminal outside Ω has been passed over, and
// can never be rewritten. Harris's main definition does; the second of his closing Remark does not.
enum class DeadEnds : std::uint8_t { keep, omit };

// Contexts keep `depth` symbols exactly. At depth 0 there are no more contexts than tokens. Nothing
// if the budget runs out.
[[nodiscard]] std::optional<ItemSets> upper_bound(const Grammar& grammar,
                                                  const Collection& collection, std::size_t depth,
                                                  DeadEnds dead_ends, Budget& budget);

// Contexts have at most `length` symbols. The result holds even if the budget runs out.
[[nodiscard]] ItemSets lower_bound(const Grammar& grammar, const Collection& collection,
                                   std::size_t length, DeadEnds dead_ends, Budget& budget);

}  // namespace takin::unrestricted
