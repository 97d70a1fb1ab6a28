// The LR constructions behind one interface.
#pragma once

#include <optional>
#include <string_view>

#include "analysis/lr/precedence.h"

namespace takin::lr {

enum class Construction : std::uint8_t { lr0, slr, lalr, minimal_lr1, canonical_lr1 };

// "LALR(1)".
[[nodiscard]] std::string_view name_of(Construction construction);

// An automaton with its lookaheads, before precedence. Throws LimitExceeded.
[[nodiscard]] Automaton construct(const Grammar& grammar, Construction construction);

// An automaton after precedence.
struct Table {
  Automaton automaton;
  std::vector<Cell> conflicts;
  PrecedenceUse precedence_use;
};

[[nodiscard]] Table resolve(const Grammar& grammar, Automaton automaton,
                            bool keep_unreachable_states = false);

// The first of LR(0) and SLR(1) whose table has no conflict and takes every action of `lalr`, a
// conflict-free table. Precedence can make a weaker table conflict-free by parsing differently.
[[nodiscard]] Construction weakest_equivalent(const Grammar& grammar, const Automaton& lalr);

}  // namespace takin::lr
