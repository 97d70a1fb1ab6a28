// Automata whose states are copies of another automaton's.
#pragma once

#include <vector>

#include "lr/automaton.h"

namespace takin::lr {

enum class CopyId : std::uint32_t {};

struct StateCopy {
  StateId original;
  std::vector<CopyId> targets = {};  // For each shift of the original, then each goto.
};

// The automaton of the copies that copy 0 reaches, numbered breadth first, with the sharpest
// lookaheads that its shape allows.
[[nodiscard]] Automaton assemble_copies(const Grammar& grammar, const Automaton& original,
                                        IdVector<CopyId, StateCopy> copies);

}  // namespace takin::lr
