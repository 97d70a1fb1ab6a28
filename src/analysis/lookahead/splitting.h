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
  DeciderRequest decider;  // For each copy.
  Effort effort;
};

// Only tells whether there is one, which spares merging the copies.
[[nodiscard]] bool has_split(const StackGraphs& graphs, const SplitRequest& request,
                             Budget& budget);

[[nodiscard]] std::optional<Split> find_split(const StackGraphs& graphs,
                                              const SplitRequest& request, Budget& budget);

}  // namespace takin::lookahead
