// Deterministic automata whose states have outputs (Moore machines). State 0 is the start.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "base/budget.h"
#include "base/regular/regex.h"

namespace takin::regular {

enum class StateId : std::uint32_t {};

constexpr StateId start_state{0};

struct Edge {
  Letter letter;
  StateId target;

  bool operator==(const Edge&) const = default;
};

struct State {
  std::uint32_t output = 0;
  std::vector<Edge> edges = {};  // Sorted. A letter may have none.

  [[nodiscard]] StateId after(Letter letter) const;
  bool operator==(const State&) const = default;
};

using Dfa = IdVector<StateId, State>;

// Has an edge for each of `alphabet`. The output is the index of the first regex that matches what
// was read if nothing follows, or else the number of regexes. Nothing if it outgrows the budget or
// `most_states`.
[[nodiscard]] std::optional<Dfa> determinise(std::span<const Regex> regexes,
                                             std::span<const Letter> alphabet, Budget& budget,
                                             std::size_t most_states = SIZE_MAX);

// A machine with states merged, and what became of each old state.
struct Quotient {
  Dfa dfa;
  IdVector<StateId, StateId> images;
};

// Merges the states that no string tells apart. The classes keep the order of their first members.
[[nodiscard]] Quotient minimise(const Dfa& dfa);

// Adds the states of `more` to `dfa`, and returns what its start state has become.
StateId append(Dfa& dfa, const Dfa& more);

// Only the states that `start` reaches, numbered breadth first.
[[nodiscard]] Dfa reachable_part(const Dfa& dfa, StateId start = start_state);

[[nodiscard]] Rows<StateId, StateId> successors(const Dfa& dfa);

// The number of edges on the longest path. Nothing if there is a cycle.
[[nodiscard]] std::optional<std::size_t> height(const Dfa& dfa);

}  // namespace takin::regular
