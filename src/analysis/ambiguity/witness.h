// The search for a sentence with two parses that part at a given cell.
//
// Two copies of the parser start in the cell's state and take different actions. From then on they
// read the same symbols, each reducing as it likes, until their stacks are equal again. What lies
// beneath the cell's state is chosen only when a reduction needs it. Whole nonterminals are read at
// a time, and expanded afterwards.
//
// It runs on the automaton after precedence, and every witness is replayed on that automaton, so
// none is reported that the declarations rule out.
#pragma once

#include <array>

#include "analysis/ambiguity/contexts.h"
#include "base/budget.h"

namespace takin::ambiguity {

struct Witness {
  struct Reading {
    std::size_t action;  // Index in the cell.
    Steps form;          // Derives the ambiguous nonterminal, and leaves unexpanded what it can.
    Steps parse;         // Of the whole sentence.
  };

  std::array<Reading, 2> readings;  // The one that yacc's default prefers comes first.

  [[nodiscard]] Sentence sentence() const { return shifted_symbols(readings[0].parse); }
};

struct WitnessSearch {
  std::optional<Witness> witness;
  bool is_out_of_budget = false;
};

// Tries several orders of search, with `steps` of budget for each, and then shortens what it found.
// A sentence needs the `error` token only if no other was found.
[[nodiscard]] WitnessSearch find_witness(const Contexts& contexts, const lr::Cell& cell,
                                         const Effort& effort, std::int64_t steps);

}  // namespace takin::ambiguity
