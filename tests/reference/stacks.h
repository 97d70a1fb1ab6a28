// The parses that precedence allows, by trying every move of an automaton on whole stacks.
#pragma once

#include "analysis/lr/automaton.h"
#include "reference/sentences.h"

namespace takin::reference {

// Those with at most `most_reductions`, since a cyclic grammar has no end of them.
[[nodiscard]] std::set<Parse> parses_by_backtracking(const Grammar& grammar,
                                                     const lr::Automaton& automaton,
                                                     const Sentence& input,
                                                     std::size_t most_reductions);

// Whether the automaton can make these reductions, in this order, and accept.
[[nodiscard]] bool allows(const Grammar& grammar, const lr::Automaton& automaton,
                          const Sentence& input, const Parse& parse);

}  // namespace takin::reference
