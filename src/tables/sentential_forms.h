// A parser whose input can hold nonterminals, as in Harris's Proposition 4.
//
// His automaton shifts a nonterminal where it has a goto on it, and reduces only before terminals
// and the symbols that rules push back. Before any other nonterminal, this one reduces as it would
// before that nonterminal's first token. Every reduction undoes a rule, so it accepts only
// sentential forms.
#pragma once

#include "tables/plan.h"

namespace takin::tables {

// The plan is that of `automaton`, and has no deciders.
[[nodiscard]] ParserPlan for_sentential_forms(const Grammar& grammar,
                                              const lr::Automaton& automaton, ParserPlan plan);

}  // namespace takin::tables
