// The canonical LR(1) automaton, after Knuth, "On the Translation of Languages from Left to Right".
#pragma once

#include "analysis/lr/automaton.h"

namespace takin::lr {

// A state for each LR(0) state and lookaheads of its kernel. Throws LimitExceeded.
[[nodiscard]] Automaton build_canonical_lr1(const Grammar& grammar, const Automaton& lr0);

}  // namespace takin::lr
