// Settling conflicts: a decider, or a witness that there can be none.
//
// Most conflicts of real grammars are ambiguities, on which the search for a decider can only waste
// its budget, and the reverse holds for the rest. So the two searches take turns, cheap attempts
// first. Cells with the same rules in conflict have one *cause*. They are searched one after
// another, and each goes on from what the others have explored.
//
// While the grammar may yet get a parser, every cell has the full budget, however many there are.
// Once a witness or a failure has ruled that out, all the rest share one budget. Causes are
// searched in parallel, and each one's share is fixed beforehand, which makes the outcome
// independent of the number of threads.
//
// What a finite scan cannot decide goes to the pushdown pre-scans at the end: a counter, and then
// the parser of the mirror image.
#pragma once

#include <atomic>
#include <functional>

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
  // A large grammar may be given counters before the long searches for a finite scan.
  bool counts_early = true;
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
  bool is_final = false;  // It has a witness, or a decider that no split will replace.
};

struct Goals {
  bool deciders = true;
  bool is_quick = false;  // Only the first and cheapest attempts are made.
  // A parser is of use with up to this many cells left open, since %expect may promise them.
  std::size_t tolerated = 0;
  // So many cells are meant to fork. If quick searches leave just those, the long ones are spared.
  std::size_t forks = 0;
  // A fork reads ahead only as far as it must, so the mirror image is then not tried.
  bool may_fork = false;
  // Whether %expect promises these conflicts. If finite scans leave such, they stay.
  std::function<bool(std::span<const lr::Cell>)> are_promised = {};
};

// Hears how the cells stand between the stages of a search, and how many steps that has taken. The
// table then has the deciders, and no state has been split.
using Checkpoint = std::function<void(std::span<const Attempts>, std::size_t steps)>;

// Adds deciders to `table`, splitting states where that helps. The result has an element for each
// conflict that was open, in the numbering of `contexts`, which must be of a copy of the automaton.
[[nodiscard]] std::vector<Attempts> settle(const ambiguity::Contexts& contexts,
                                           lookahead::DecidedTable& table, Goals goals,
                                           const SearchOptions& options,
                                           const Checkpoint& checkpoint = {});

}  // namespace takin::analysis
