// The search for a sentence with two parses that part at a given cell.
//
// Two copies of the parser start in the cell's state and take different actions. From then on they
// read the same symbols, each reducing as it likes, until their stacks are equal again. One move of
// the search is all of both sides' reductions and the symbol that they then share, so long chains
// of unit rules cost their sum and not their product. What lies beneath the cell's state is chosen
// only when a reduction needs it. Whole nonterminals are read at a time, and expanded afterwards.
//
// It runs on the automaton after precedence, and every witness is replayed on that automaton, so
// none is reported that the declarations rule out.
#pragma once

#include <array>
#include <memory>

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

struct WitnessResult {
  std::optional<Witness> witness;
  bool is_out_of_budget = false;
};

// It keeps what it has explored, and first tries on a cell the symbols that its last witnesses
// read. So like cells should share one.
class WitnessSearch {
public:
  explicit WitnessSearch(const Contexts& contexts);
  WitnessSearch(const WitnessSearch&) = delete;
  WitnessSearch& operator=(const WitnessSearch&) = delete;
  ~WitnessSearch();

  // Takes a hint from a witness for a like cell.
  void learn(const Witness& witness);

  // Tries several orders of search, with at most `steps` of the budget for each. A sentence needs
  // the `error` token only if no other was found.
  [[nodiscard]] WitnessResult find(const lr::Cell& cell, std::int64_t steps, Budget& budget);

  // Replaces the witness by one with a shorter sentence, if it finds one.
  void shorten(const lr::Cell& cell, Witness& witness, std::int64_t steps, Budget& budget);

  struct Memory;

private:
  Memory& memory();

  const Contexts* contexts_;
  std::unique_ptr<Memory> memory_;
  std::vector<Sentence> hints_;
};

}  // namespace takin::ambiguity
