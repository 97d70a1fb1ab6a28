// A plan as the arrays of a table-driven parser.
#pragma once

#include <optional>

#include "tables/displacement.h"
#include "tables/plan.h"

namespace takin::tables {

// An action is a number: 0 to accept, a rule's number to reduce by it, then one for a syntax
// error, one for each decision, and a shift for each state. States are numbered so that the
// parser can tell their kind without a load. First come those that read a token, then the defaulted
// ones that have gotos. The other defaulted states are *implicit*: nothing but their action
// matters, so their number is `first_implicit_state` plus that action.
struct PackedPlan {
  struct State {
    std::uint32_t base;  // In `actions`.
    std::uint32_t default_action;
  };
  struct Nonterminal {
    std::optional<std::uint32_t>
        base;  // In `gotos`, whose columns are states. Empty if all targets are the default.
    std::uint32_t default_target;
  };

  std::uint32_t error_action = 0;
  std::uint32_t first_shift = 0;
  std::uint32_t first_defaulted_state = 0;
  std::uint32_t first_implicit_state = 0;
  IdVector<tables::StateId, std::uint32_t> state_numbers;
  std::vector<State> states;  // But for the implicit ones.
  IdVector<SymbolId, Nonterminal> nonterminals;

  // A state's action is the entry in the token's column, or else the one in its group's column, or
  // else the default. Empty if there are no groups; a token outside them has its own column here.
  IdVector<SymbolId, std::uint32_t> group_columns;
  IdVector<SymbolId, std::uint32_t> columns;
  DisplacedTable actions;
  DisplacedTable gotos;

  [[nodiscard]] std::uint32_t state_count() const {
    return first_implicit_state + error_action + 1;
  }
  [[nodiscard]] std::uint32_t default_action(std::uint32_t state) const {
    return state < first_implicit_state ? states[state].default_action
                                        : state - first_implicit_state;
  }
  [[nodiscard]] std::uint32_t encode(Action action) const;
};

// Traces must tell all states apart.
enum class ImplicitStates : std::uint8_t { merge, keep };

[[nodiscard]] PackedPlan pack(const Grammar& grammar, const ParserPlan& plan,
                              ImplicitStates implicit = ImplicitStates::merge);

}  // namespace takin::tables
