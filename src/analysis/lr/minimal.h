// A minimal LR(1) automaton: it acts as the canonical one does, with about as few states as LALR.
//
// Merging two LR(1) states whenever that adds no conflict (Pager's test) is not enough, because
// precedence can resolve the merged cell against one of them. With %left 'a' and
//
//     S -> a A a | b A b      A -> a | a a
//
// the merged state reduces A -> a before `a` even after `b`, and rejects `b a a b`. So states merge
// only if every conflict that they lead to ends in the same action, after precedence and yacc's
// defaults.
//
// After Denny and Malloy, "The IELR(1) Algorithm for Generating Minimal LR(1) Parser Tables for
// Non-LR(1) Grammars with Conflict Resolution". Annotations flow backwards from each conflict and
// say which kernel lookaheads matter to it; states are then rebuilt forwards with those alone.
#pragma once

#include "analysis/lr/automaton.h"

namespace takin::lr {

// `lalr` has its lookaheads, and no precedence applied; so has the result. Throws LimitExceeded.
[[nodiscard]] Automaton build_minimal_lr1(const Grammar& grammar, const Automaton& lalr);

}  // namespace takin::lr
