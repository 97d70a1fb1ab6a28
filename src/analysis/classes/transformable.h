// Hammer's k-transformable grammars, by Theorem 2.3 of Lee and Choe.
//
// An LR(k) state *predicts* (B, W) if, whenever the lookahead can begin a B that one of the strings
// W follows, the parser is certain to find such a B there. Unlike extended PLR(k), this is decided
// before any of the B is on the stack, and for all those lookaheads at once. A grammar is
// k-transformable if on every stack and lookahead, some prediction is under way within a bounded
// distance of the top.
//
// So the test walks down all stacks at once, with the items that lead to the lookahead, and stops
// at a prediction. The distance has a bound unless the walk has a cycle.
#pragma once

#include "analysis/classes/membership.h"

namespace takin::classes {

// Nothing if the grammar is k-transformable. It must be LR(k) without precedence. The work is that
// of the canonical automaton, and for a "no", exponential in the followers that left recursion
// gives one nonterminal. Throws LimitExceeded.
[[nodiscard]] std::optional<Refutation> refute_transformable(const Grammar& grammar, std::size_t k,
                                                             Meter& meter);

}  // namespace takin::classes
