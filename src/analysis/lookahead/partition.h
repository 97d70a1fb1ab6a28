// The LR(π) test for a partition that the user gives, and the deciders that follow from it.
//
// After Čulik and Cohen, "LR-Regular Grammars", Definition 1.1 and Theorem 2.1, except that the
// parser also sees the next token. A machine that reads input backwards refines the blocks into
// *classes*, such that the class of a string follows from its first token and the class of the
// rest. Knuth's construction then runs with classes for lookaheads.
#pragma once

#include <optional>

#include "analysis/lookahead/decided_table.h"
#include "grammar/specification.h"

namespace takin::lookahead {

// Two sentences that need different actions where the parser sees the same.
struct PartitionFault {
  struct Reading {
    std::size_t action;  // Index in the cell.
    Sentence rest;       // From the cell's token on.
  };

  lr::Cell cell;
  std::size_t block;  // Index of a %partition line, or their number for the rest.
  std::vector<SymbolId> stack;
  Reading first;
  Reading second;
};

// Gives `table` a decider for each of its `conflicts` that the partition decides, splitting states
// as it must. Returns a fault for each LR(0) cell where it does not. Throws LimitExceeded.
[[nodiscard]] std::vector<PartitionFault> apply_partition(const Specification& specification,
                                                          DecidedTable& table,
                                                          std::vector<lr::Cell> conflicts);

}  // namespace takin::lookahead
