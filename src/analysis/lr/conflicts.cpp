#include "analysis/lr/conflicts.h"

namespace takin::lr {

RuleId Cell::rule_at(std::size_t action) const {
  return shifts && action == 0 ? none<RuleId> : rules[action - (shifts ? 1 : 0)];
}

std::optional<std::size_t> Cell::index_of(RuleId rule) const {
  for (std::size_t action = 0; action < action_count(); ++action) {
    if (rule_at(action) == rule) return action;
  }
  return std::nullopt;
}

Cell cell_at(const Automaton& automaton, StateId state, SymbolId token) {
  Cell cell{state, token, automaton[state].transition(token) != nullptr, {}};
  for (const Reduction& reduction : automaton[state].reductions) {
    if (reduction.lookahead.contains(token)) cell.rules.push_back(reduction.rule);
  }
  return cell;
}

std::vector<Cell> find_conflicts(const Automaton& automaton) {
  std::vector<Cell> conflicts;
  TokenSet reduced;
  TokenSet conflicting;
  TokenSet overlap;
  for (const StateId id : automaton.ids()) {
    const State& state = automaton[id];
    if (state.reductions.empty() || state.reductions.size() + state.shifts.size() == 1) continue;
    reduced = conflicting = state.reductions.front().lookahead;
    conflicting.clear();
    for (const Reduction& reduction : std::span(state.reductions).subspan(1)) {
      overlap = reduction.lookahead;
      overlap.intersect(reduced);
      conflicting.insert(overlap);
      reduced.insert(reduction.lookahead);
    }
    for (const Transition& shift : state.shifts) {
      if (reduced.contains(shift.symbol)) conflicting.insert(shift.symbol);
    }
    for (const SymbolId token : conflicting) conflicts.push_back(cell_at(automaton, id, token));
  }
  return conflicts;
}

ConflictCounts count_conflicts(std::span<const Cell> conflicts) {
  ConflictCounts counts;
  for (const Cell& cell : conflicts) {
    counts.shift_reduce += cell.shifts ? 1 : 0;
    counts.reduce_reduce += cell.rules.size() - 1;
  }
  return counts;
}

}  // namespace takin::lr
