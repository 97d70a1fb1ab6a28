#include "analysis/lr/automaton.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/diagnostic.h"

namespace takin::lr {

const Transition* State::transition(SymbolId symbol) const {
  const auto& list = !gotos.empty() && symbol >= gotos.front().symbol ? gotos : shifts;
  const auto found = std::ranges::lower_bound(list, symbol, {}, &Transition::symbol);
  return found != list.end() && found->symbol == symbol ? &*found : nullptr;
}

const Reduction& State::reduction(RuleId rule) const {
  const auto found = std::ranges::lower_bound(reductions, rule, {}, &Reduction::rule);
  assert(found != reductions.end() && found->rule == rule);
  return *found;
}

bool State::reduces(RuleId rule, SymbolId token) const {
  const auto found = std::ranges::find(reductions, rule, &Reduction::rule);
  return found != reductions.end() && found->lookahead.contains(token) &&
         !std::ranges::binary_search(errors, token);
}

SymbolId accessing_symbol(const Grammar& grammar, const State& state) {
  const ItemId item = state.kernel.front();
  return grammar.dot_of(item) == 0 ? none<SymbolId> : grammar.after_dot(previous(item));
}

bool holds(const Grammar& grammar, const State& state, ItemId item) {
  return std::ranges::binary_search(state.kernel, item) ||
         (grammar.dot_of(item) == 0 && state.transition(grammar.lhs_of(item)) != nullptr);
}

Rows<StateId, StateId> predecessors(const Automaton& automaton) {
  std::vector<std::pair<StateId, StateId>> pairs;
  for (const StateId state : automaton.ids()) {
    automaton[state].for_each_transition(
        [&](const Transition& transition) { pairs.emplace_back(transition.target, state); });
  }
  return Rows<StateId, StateId>::grouped(automaton.size(), pairs);
}

void remove_unreachable_states(Automaton& automaton) {
  IdSet<StateId> reached(automaton.size());
  reached.insert(start_state);
  for (std::vector<StateId> pending{start_state}; !pending.empty();) {
    const State& state = automaton[pending.back()];
    pending.pop_back();
    state.for_each_transition([&](const Transition& transition) {
      if (reached.insert(transition.target)) pending.push_back(transition.target);
    });
  }
  if (reached.size() == automaton.size()) return;

  IdVector<StateId, StateId> renumbered(automaton.size(), none<StateId>);
  Automaton kept;
  for (const StateId state : reached) renumbered[state] = kept.add(std::move(automaton[state]));
  for (State& state : kept) {
    for (Transition& shift : state.shifts) shift.target = renumbered[shift.target];
    for (Transition& go : state.gotos) go.target = renumbered[go.target];
  }
  automaton = std::move(kept);
}

void check_size(std::size_t states, std::size_t entries, std::string_view kind) {
  constexpr std::size_t max_states = 1'000'000;
  constexpr std::size_t max_entries = 30'000'000;
  if (states > max_states || entries > max_entries) {
    throw LimitExceeded(
        fmt::format("the {} automaton is too large: the limit is {} states, with {} transitions "
                    "and items in all",
                    kind, max_states, max_entries));
  }
}

void check_set_count(const Grammar& grammar, std::size_t sets) {
  constexpr std::size_t most_mebibytes = 300;
  const std::size_t bytes = sizeof(TokenSet) + grammar.tokens().size() / 8;
  if (sets * bytes > most_mebibytes << 20) {
    throw LimitExceeded(fmt::format(
        "the automaton is too large: the limit is {} MiB of lookahead sets", most_mebibytes));
  }
}

}  // namespace takin::lr
