// Cells of the parse table that hold more than one action.
#pragma once

#include <optional>
#include <vector>

#include "analysis/lr/automaton.h"

namespace takin::lr {

// The actions of a state on a token.
struct Cell {
  StateId state = start_state;
  SymbolId token = end_token;
  bool shifts = false;
  std::vector<RuleId> rules;

  [[nodiscard]] std::size_t action_count() const { return rules.size() + (shifts ? 1 : 0); }
  // The one that yacc takes. An entry rule stands for a shift of the end of input.
  [[nodiscard]] std::size_t default_action(const Grammar& grammar) const {
    return !shifts && grammar.is_entry_rule(rules.back()) ? rules.size() - 1 : 0;
  }
  // Actions are indexed in yacc's order of preference: the shift, then the rules. None is the
  // shift.
  [[nodiscard]] RuleId rule_at(std::size_t action) const;
  [[nodiscard]] std::optional<std::size_t> index_of(RuleId rule) const;
  bool operator==(const Cell&) const = default;
};

// A cell counts once if it shifts and reduces, and once for each reduction after its first.
struct ConflictCounts {
  std::size_t shift_reduce = 0;
  std::size_t reduce_reduce = 0;

  [[nodiscard]] bool any() const { return shift_reduce + reduce_reduce > 0; }
  bool operator==(const ConflictCounts&) const = default;
};

[[nodiscard]] Cell cell_at(const Automaton& automaton, StateId state, SymbolId token);

// In order of state, then of token.
[[nodiscard]] std::vector<Cell> find_conflicts(const Automaton& automaton);

[[nodiscard]] ConflictCounts count_conflicts(std::span<const Cell> conflicts);

}  // namespace takin::lr
