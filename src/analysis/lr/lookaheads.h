// One token of lookahead for each reduction of an automaton.
//
// A reduction applies only before tokens that may follow it. Given S -> A x and A -> a, reducing
// `a` to A needs `x` next.
#pragma once

#include "analysis/lr/automaton.h"

namespace takin::lr {

// Every token, as an LR(0) parser reduces whatever comes next.
void set_lr0_lookaheads(const Grammar& grammar, Automaton& automaton);

// FOLLOW of the left side.
void set_slr_lookaheads(const Grammar& grammar, Automaton& automaton);

// The tokens that can follow on some path to the state. On the LR(0) automaton this is LALR(1); on
// one with split states it is as much sharper as the splitting allows. Precedence must not have
// been applied.
//
// After DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead Sets"; `reads`,
// `includes` and `lookback` keep their names. Cost: linear in those relations, counting one set
// union as a step.
void set_lalr_lookaheads(const Grammar& grammar, Automaton& automaton);

}  // namespace takin::lr
