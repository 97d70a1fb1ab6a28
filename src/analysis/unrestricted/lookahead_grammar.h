// Harris's lookahead grammar, and its solution by regular expressions (his Tables 2 and 3).
//
// Each item of each state is a nonterminal that derives what can stand right of the item's rule.
// The productions are right-linear, but for inverses: δ⁻¹ takes δ off what follows, once the
// grammar's rules have brought it to the front. He eliminates those by hand, and no algorithm
// always can.
//
// Here the languages are automata, and are found by iteration. An inverse is applied by saturation:
// X w loses Y if X is Y, or if η δ⁻¹ w does for a rule Xδ → η. Where a language keeps growing,
// states that agree on the next few symbols are merged. That closes a repetition, and may add
// strings.
#pragma once

#include <optional>

#include "analysis/unrestricted/collection.h"
#include "base/regular/dfa.h"

namespace takin::unrestricted {

// item → cancelled⁻¹ before from, or item → $ if `from` is none.
struct Production {
  std::span<const SymbolId> cancelled;
  std::span<const SymbolId> before;
  PlacedId from;
};

using LookaheadGrammar = Rows<PlacedId, Production>;

// Throws LimitExceeded.
[[nodiscard]] LookaheadGrammar lookahead_grammar(const Grammar& grammar,
                                                 const Collection& collection);

struct LookaheadStrings {
  // Minimal, over symbols. The state after the end of input has the output 1. With no state, the
  // language is empty.
  regular::Dfa machine;
  // These strings derive what the item does. Otherwise they may derive more.
  bool is_exact = true;
};

// Nothing for the items that the budget leaves unsolved.
[[nodiscard]] IdVector<PlacedId, std::optional<LookaheadStrings>> solve(
    const Grammar& grammar, const LookaheadGrammar& productions, Budget budget);

}  // namespace takin::unrestricted
