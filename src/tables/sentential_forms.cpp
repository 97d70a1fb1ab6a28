#include "tables/sentential_forms.h"

#include "base/interner.h"
#include "grammar/first_follow.h"

namespace takin::tables {
namespace {

// The reductions of a state's row, each with its tokens.
std::vector<std::pair<Action, TokenSet>> reductions_in(const Grammar& grammar,
                                                       std::span<const Entry> row) {
  std::vector<std::pair<Action, TokenSet>> reductions;
  for (const Entry& entry : row) {
    if (!entry.action.is(Action::Kind::reduce)) continue;
    auto found = std::ranges::find(reductions, entry.action, &std::pair<Action, TokenSet>::first);
    if (found == reductions.end())
      found = reductions.emplace(found, entry.action, grammar.no_tokens());
    found->second.insert(entry.token);
  }
  return reductions;
}

}  // namespace

ParserPlan for_sentential_forms(const Grammar& grammar, const lr::Automaton& automaton,
                                ParserPlan plan) {
  const FirstSets first(grammar);
  const auto is_dead_end = [&](StateId state) {
    return !plan.reads_token(state) && plan.states[state].default_action == Action::error();
  };
  Interner<RowId, Entry> rows;
  IdVector<StateId, RowId> new_rows;
  for (const StateId state : plan.states.ids()) {
    std::vector<Entry> row(plan.row(state).begin(), plan.row(state).end());
    const auto reductions = reductions_in(grammar, row);
    const std::vector<lr::Reduction>& completed = automaton[plan.states[state].origin].reductions;
    const bool has_default = plan.states[state].default_action != Action::error();
    for (const SymbolId symbol : grammar.nonterminals()) {
      const StateId target = plan.go(state, symbol);
      const auto fitting = std::ranges::find_if(
          reductions, [&](const auto& reduction) { return reduction.second.meets(first[symbol]); });
      if (target != none<StateId> && !is_dead_end(target)) {
        row.push_back({symbol, Action::shift(target)});
      } else if (fitting != reductions.end()) {
        row.push_back({symbol, fitting->first});
      } else if (!completed.empty() && !has_default) {
        // The nonterminal may be empty, or begin with what only its context can tell.
        row.push_back({symbol, Action::reduce(completed.front().rule)});
      }
    }
    new_rows.add(rows.intern(row).id);
  }
  for (const StateId state : plan.states.ids()) plan.states[state].row = new_rows[state];
  plan.rows = std::move(rows).take_rows();
  return plan;
}

}  // namespace takin::tables
