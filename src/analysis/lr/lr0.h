// The LR(0) automaton.
//
// States are numbered breadth first, taking symbols in order, which gives Bison's numbers.
//
// Closing each state afresh is what makes the textbook construction slow: in an SQL grammar a
// thousand states expect a name, and each has an item for every keyword. But a closure depends
// only on the nonterminals that the kernel expects, so states share it, and with it the targets of
// the transitions that no kernel item takes part in.
#pragma once

#include "analysis/lr/automaton.h"

namespace takin::lr {

// The lookahead sets are left unset. Throws LimitExceeded.
[[nodiscard]] Automaton build_lr0(const Grammar& grammar);

// The kernel, then an item for each rule of each symbol that the state has a transition on.
[[nodiscard]] std::vector<ItemId> closure_items(const Grammar& grammar, const State& state);

}  // namespace takin::lr
