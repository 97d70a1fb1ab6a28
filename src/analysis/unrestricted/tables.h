// Harris's SLR(1) and LALR(1) tables, from ever closer bounds on their entries.
//
// A table from the upper bound that has no conflict is a correct parser: every reduction undoes a
// rule, so spare entries accept no non-sentence. A conflict in the table from the lower bound
// proves that the grammar is outside the class. Where the bounds meet, the table is Harris's own.
#pragma once

#include <map>

#include "analysis/lr/construction.h"
#include "analysis/unrestricted/contexts.h"

namespace takin::unrestricted {

enum class Method : std::uint8_t { slr, lalr };

struct Bounds {
  Collection collection;
  ItemSets upper;
  ItemSets lower;
  bool is_final = false;  // More effort would not sharpen the upper bound.

  // Of the tables: the live items, and the lookaheads of the completed ones.
  [[nodiscard]] bool is_exact() const { return upper == lower; }
};

// Refines until the bounds meet or the budget is spent.
[[nodiscard]] Bounds find_bounds(const Grammar& grammar, DeadEnds dead_ends, const Effort& effort);

// For each left side.
[[nodiscard]] std::map<std::vector<SymbolId>, TokenSet> follow_sets(const Grammar& grammar,
                                                                    const Collection& collection,
                                                                    const ItemSets& sets);

// After precedence. States keep their numbers, and those that LALR prunes have no entries.
//
// Contrary to Harris's Lemma 2, a reduction can uncover a state whose transition on the left side
// is pruned. Such a goto leads to a state past the collection's, which rejects at once.
[[nodiscard]] lr::Table make_table(const Grammar& grammar, const Collection& collection,
                                   const ItemSets& sets, Method method);

}  // namespace takin::unrestricted
