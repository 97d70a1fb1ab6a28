// The envelopes to try on a cell, from the cheapest kind of lookahead to the dearest.
#pragma once

#include <deque>
#include <list>
#include <mutex>

#include "analysis/lookahead/separator.h"

namespace takin::lookahead {

// The sets of brackets to try: none, all that the grammar has, then all but one.
[[nodiscard]] std::vector<Brackets> bracket_choices(const Grammar& grammar);

// An automaton's graph for each set of brackets, made on demand. Threads may share one.
class StackGraphs {
public:
  StackGraphs(const Grammar& grammar, const lr::Automaton& automaton,
              std::span<const Brackets> choices);

  [[nodiscard]] const StackGraph& operator[](std::size_t choice) const;

  const Grammar& grammar;
  const lr::Automaton& automaton;
  const std::span<const Brackets> choices;

private:
  struct LazyGraph {
    std::once_flag once;
    std::optional<StackGraph> graph;
  };

  mutable std::deque<LazyGraph> graphs_;
};

struct DeciderRequest {
  // Exact lookahead is tried up to this many tokens. The other kinds can still find a longer bound.
  static constexpr std::size_t most_exact_tokens = 8;

  Reach::Kind kind;
  std::int64_t steps;                           // For each envelope.
  std::size_t most_tokens = most_exact_tokens;  // If bounded.
  // Without this, the envelopes that seldom help are left out, and one that keeps running out of
  // budget gets little for the next cells.
  bool tries_all = true;
};

// It keeps what it has explored, so like cells should share one.
class DeciderSearch {
public:
  explicit DeciderSearch(const StackGraphs& graphs) : graphs_(&graphs) {}

  // Tries each envelope of the kind, while `budget` lasts.
  [[nodiscard]] Separation run(const lr::Cell& cell, std::span<const lr::StateId> states,
                               const DeciderRequest& request, Budget& budget);

private:
  struct Kept {
    std::size_t choice;
    Strategy strategy;
    Separator separator;
    int runs_out = 0;  // How many times in a row it has run out of budget.
    int probes_run_out = 0;
  };
  class Run;

  Kept& kept_for(std::size_t choice, const Strategy& strategy);

  const StackGraphs* graphs_;
  std::list<Kept> kept_;
};

}  // namespace takin::lookahead
