// Automata whose states are copies of another automaton's.
#pragma once

#include <vector>

#include "analysis/lr/automaton.h"

namespace takin::lr {

enum class CopyId : std::uint32_t {};

struct StateCopy {
  StateId original;
  std::vector<CopyId> targets = {};  // For each shift of the original, then each goto.
};

struct SplitAutomaton {
  Automaton automaton;  // Each state has the lookaheads of its original.
  IdVector<StateId, CopyId> copies;
  IdVector<StateId, StateId> originals;
};

// The automaton of the copies that copy 0 reaches, numbered breadth first.
[[nodiscard]] SplitAutomaton assemble_copies(const Automaton& original,
                                             IdVector<CopyId, StateCopy> copies);

}  // namespace takin::lr
