// The d-graph of Lee and Choe's section 4.1, whole. The transformation itself looks only at the
// part that one stack leads through (goal_graph.h).
#pragma once

#include "base/budget.h"
#include "grammar/grammar.h"

namespace takin::covers {

// (A, r) d^α (X, v): the item is A -> α • X β, r can follow A, and v can then follow X. If X is a
// token, v is one shorter. At the end of a rule X is ε, and v is r.
struct DEdge {
  ItemId item;
  Sentence follower;  // r.
  Sentence after;     // v.
};

// Breadth first from the start symbol. Throws LimitExceeded.
[[nodiscard]] std::vector<DEdge> d_graph(const Grammar& grammar, std::size_t k,
                                         const Effort& effort);

}  // namespace takin::covers
