// Settling conflicts: a decider, or a witness that there can be none.
//
// Most conflicts of real grammars are ambiguities, on which the search for a decider can only waste
// its budget, and the reverse holds for the rest. So the two searches take turns, cheap attempts
// first. Cells are searched in parallel, each on its own budget, which makes the outcome
// independent of the number of threads.
#pragma once

#include <atomic>

#include "analysis/ambiguity/witness.h"
#include "analysis/lookahead/decided_table.h"

namespace takin::analysis {

// For another thread to watch.
struct Progress {
  std::atomic<std::size_t> conflicts = 0;
  std::atomic<std::size_t> settled = 0;
};

struct SearchOptions {
  Effort effort = {};
  unsigned threads = 0;  // One for each core.
  Progress* progress = nullptr;
};

// What the searches made of one cell.
struct Attempts {
  lr::Cell cell;
  std::shared_ptr<const lookahead::Decider> decider = {};  // Of one copy, if the state was split.
  std::optional<ambiguity::Witness> witness = {};
  bool sought_decider = false;
  bool sought_witness = false;
  bool decider_ran_out = false;  // Of budget, so that more effort could help.
  bool witness_ran_out = false;
};

struct Goals {
  bool deciders = true;
  bool witnesses = true;  // Without this, only the cheap attempts are made.
};

// Adds deciders to `table`, splitting states where that helps. The result has an element for each
// conflict that was open, in the numbering of `contexts`, which must be of a copy of the automaton.
[[nodiscard]] std::vector<Attempts> settle(const ambiguity::Contexts& contexts,
                                           lookahead::DecidedTable& table, Goals goals,
                                           const SearchOptions& options);

}  // namespace takin::analysis
