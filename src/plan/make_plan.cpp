#include "plan/make_plan.h"

#include <algorithm>

#include "lr/lr0.h"
#include "support/interner.h"

namespace takin::plan {
namespace {

StateId same_state(lr::StateId state) {
  return StateId{raw(state)};
}

class Planner {
public:
  Planner(const Grammar& grammar, DefaultReductions defaults)
      : grammar_(grammar), defaults_(defaults), taken_(grammar.no_tokens()) {}

  ParserPlan run(const lr::Automaton& automaton) && {
    ParserPlan plan;
    for (const lr::State& state : automaton) {
      entries_.clear();
      const Action default_action = state.accepts() ? Action::accept() : fill_entries(state);
      std::vector<Goto> gotos;
      gotos.reserve(state.gotos.size());
      for (const lr::Transition& go : state.gotos)
        gotos.push_back({go.symbol, same_state(go.target)});
      plan.states.add({rows_.intern(entries_).id, default_action, std::move(gotos)});
    }
    plan.rows = std::move(rows_).take_rows();
    return plan;
  }

private:
  [[nodiscard]] bool may_have_default(const lr::State& state) const {
    switch (defaults_) {
      // Where `error` can be shifted, a default reduction would carry the parser past it.
      case DefaultReductions::most: return state.transition(error_token) == nullptr;
      case DefaultReductions::accepting: return false;
      case DefaultReductions::consistent: break;
    }
    // Shifts that precedence removed count, so look at the items.
    return state.reductions.size() == 1 &&
           std::ranges::none_of(lr::closure_items(grammar_, state), [&](ItemId item) {
             return grammar_.is_token(grammar_.after_dot(item));
           });
  }

  // Returns the default action: the first of the reductions that win the most tokens.
  Action fill_entries(const lr::State& state) {
    for (const lr::Transition& shift : state.shifts) {
      entries_.push_back({shift.symbol, Action::shift(same_state(shift.target))});
    }
    if (state.reductions.empty()) return Action::error();

    taken_.clear();
    for (const Entry& entry : entries_) taken_.insert(entry.token);
    for (const SymbolId token : state.errors) taken_.insert(token);
    won_.resize(state.reductions.size());
    Action default_action = Action::error();
    std::size_t most = 0;
    for (std::size_t i = 0; i < won_.size(); ++i) {
      won_[i] = state.reductions[i].lookahead;
      won_[i].subtract(taken_);
      taken_.insert(won_[i]);
      if (won_[i].size() > most && may_have_default(state)) {
        most = won_[i].size();
        default_action = Action::reduce(state.reductions[i].rule);
      }
    }

    for (std::size_t i = 0; i < won_.size(); ++i) {
      const Action action = Action::reduce(state.reductions[i].rule);
      if (action == default_action) continue;
      for (const SymbolId token : won_[i]) entries_.push_back({token, action});
    }
    if (default_action != Action::error()) {
      for (const SymbolId token : state.errors) entries_.push_back({token, Action::error()});
    }
    if (entries_.size() > state.shifts.size()) std::ranges::sort(entries_, {}, &Entry::token);
    return default_action;
  }

  const Grammar& grammar_;
  DefaultReductions defaults_;
  Interner<RowId, Entry> rows_;

  // Scratch space.
  std::vector<Entry> entries_;
  TokenSet taken_;
  std::vector<TokenSet> won_;
};

}  // namespace

ParserPlan make_plan(const Grammar& grammar, const lr::Automaton& automaton,
                     DefaultReductions defaults) {
  return Planner(grammar, defaults).run(automaton);
}

std::vector<RuleId> unreduced_rules(const Grammar& grammar, const ParserPlan& plan) {
  IdSet<RuleId> reduced(grammar.rules().size());
  reduced.insert(accept_rule);
  const auto note = [&](Action action) {
    if (action.is(Action::Kind::reduce)) reduced.insert(action.rule());
  };
  for (const State& state : plan.states) note(state.default_action);
  for (const RowId row : plan.rows.ids()) {
    for (const Entry& entry : plan.rows[row]) note(entry.action);
  }
  std::vector<RuleId> unreduced;
  std::ranges::copy_if(grammar.rules(), std::back_inserter(unreduced),
                       [&](RuleId rule) { return !reduced.contains(rule); });
  return unreduced;
}

}  // namespace takin::plan
