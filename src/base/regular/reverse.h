// A machine that reads from right to left and answers questions about what it has read.
//
// A question is a state of a forward machine. Its answer is the output where that machine stops,
// at the first letter that has no edge. The reverse machine's state is the answer for every forward
// state at once: before a letter, a state's answer is that of its successor after the letter.
//
// This is the sequential machine of Čulik and Cohen, "LR-Regular Grammars", Definition 2.1.
#pragma once

#include <optional>

#include "base/regular/dfa.h"

namespace takin::regular {

struct Labeller {
  Dfa dfa;  // Minimal, with an edge for each letter. Its start state has read the end marker.
  Rows<StateId, std::uint32_t> answers;  // For each state, to each question.
};

// Nothing if the budget runs out.
[[nodiscard]] std::optional<Labeller> reverse(const Dfa& forward,
                                              std::span<const StateId> questions,
                                              std::span<const Letter> alphabet, Letter end_marker,
                                              Budget& budget);

}  // namespace takin::regular
