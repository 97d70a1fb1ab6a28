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

// It holds only what differs from the automaton, so that any number of them can be found side by
// side, and made afterwards.
struct Split {
  // The first copy of a state has the state's number, and the others have higher ones.
  enum class Copy : std::uint32_t {};

  // Where the transition of `from` to the state `target` leads.
  [[nodiscard]] Copy after(Copy from, lr::StateId target) const;

  lr::Cell cell;
  std::map<std::pair<Copy, lr::StateId>, Copy> to_later_copies = {};
  std::map<Copy, std::shared_ptr<const Decider>> deciders = {};  // For each copy of the cell.
};

// Splits the states of `table`, and adds the deciders. The table may have been split since `split`
// was found: `originals` gives the state then for each state now, and is kept up to date.
void make_split(const Split& split, DecidedTable& table,
                IdVector<lr::StateId, lr::StateId>& originals);

// It keeps what it has explored on the last split that worked, so like cells should share one.
class SplitSearch {
public:
  SplitSearch(const StackGraphs& graphs, const Effort& effort);
  SplitSearch(const SplitSearch&) = delete;
  SplitSearch& operator=(const SplitSearch&) = delete;
  ~SplitSearch();

  // `request` is for each copy of the cell.
  [[nodiscard]] std::optional<Split> find(const lr::Cell& cell, const DeciderRequest& request,
                                          Budget& budget);

  struct Refined;

private:
  const StackGraphs* graphs_;
  const Effort* effort_;
  std::unique_ptr<Refined> kept_;
};

}  // namespace takin::lookahead
