// Splitting states so that lookahead can decide a cell.
//
// In Example 1.2 of Čulik and Cohen, "LR-Regular Grammars", the first and the last token together
// choose a reduction, and the LR(0) state has forgotten the first. So the states before the
// conflict are copied to remember more and more of the stack beneath them. Once every copy of the
// cell has a decider, the copies that can share one are merged again.
//
// This is a heuristic: it remembers a bounded stretch of the stack, and can miss a split that
// exists.
#pragma once

#include "analysis/lookahead/decided_table.h"
#include "analysis/lookahead/decider_search.h"

namespace takin::lookahead {

struct Split {
  lr::SplitAutomaton automaton;
  std::map<lr::StateId, std::shared_ptr<const Decider>> deciders;  // For each copy of the cell.
  Reach reach;
};

struct SplitRequest {
  lr::Cell cell;
  Reach::Kind kind;
  std::size_t most_tokens;  // If bounded.
  Effort effort;
  std::int64_t steps;  // For each attempt on each copy.
};

[[nodiscard]] std::optional<Split> find_split(const Grammar& grammar,
                                              const lr::Automaton& automaton,
                                              std::span<const Brackets> choices,
                                              const SplitRequest& request);

}  // namespace takin::lookahead
