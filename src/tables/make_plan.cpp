#include "tables/make_plan.h"

#include <algorithm>

#include "analysis/lookahead/mirror.h"
#include "analysis/lr/lr0.h"
#include "base/diagnostic.h"
#include "base/digraph.h"
#include "base/interner.h"
#include "tables/mirror_scan.h"

namespace takin::tables {
namespace {

StateId same_state(lr::StateId state) {
  return StateId{raw(state)};
}

class Planner {
public:
  Planner(const Grammar& grammar, DefaultReductions defaults, OpenConflicts open)
      : grammar_(grammar), defaults_(defaults), open_(open), taken_(grammar.no_tokens()) {}

  ParserPlan run(const lookahead::DecidedTable& table) && {
    ParserPlan plan;
    find_starts(table.automaton, plan.starts);
    const Decided decided =
        table.mirror ? script_decisions(table, plan.deciders) : pool_deciders(table, plan.deciders);
    const auto brackets = plan.deciders.brackets.empty()
                              ? std::nullopt
                              : as_brackets(grammar_, plan.deciders.brackets);
    for (const lr::StateId id : table.automaton.ids()) {
      const lr::State& state = table.automaton[id];
      entries_.clear();
      const Action default_action =
          state.accepts() ? Action::accept() : fill_entries(state, decided[id]);
      std::vector<Goto> gotos;
      gotos.reserve(state.gotos.size());
      for (const auto* list : {&state.token_gotos, &state.gotos}) {
        for (const lr::Transition& go : *list) gotos.push_back({go.symbol, same_state(go.target)});
      }
      const SymbolId symbol =
          id == lr::start_state ? none<SymbolId> : accessing_symbol(grammar_, state);
      const lookahead::Effect bracket =
          brackets && id != lr::start_state ? brackets->effects[symbol] : 0;
      plan.states.add({rows_.intern(entries_).id, default_action, std::move(gotos), bracket,
                       state.core, symbol, id});
    }
    plan.rows = std::move(rows_).take_rows();
    return plan;
  }

private:
  using Decided = Rows<lr::StateId, Entry>;

  void find_starts(const lr::Automaton& automaton, std::vector<Start>& starts) {
    const lr::State& first = automaton[lr::start_state];
    if (!grammar_.has_several_starts()) return starts.push_back({grammar_.start(), start_state});
    for (const RuleId rule : grammar_.entry_rules()) {
      const std::vector<SymbolId>& rhs = grammar_[rule].rhs;
      starts.push_back({rhs.back(), same_state(first.target(rhs.front()))});
    }
    accepting_ = same_state(automaton[first.target(grammar_.start())].target(end_token));
  }

  // No marker is on a parser's stack, so in place of an entry rule it takes the step after that.
  [[nodiscard]] Action reduction(RuleId rule) const {
    return grammar_.is_entry_rule(rule) ? Action::shift(accepting_) : Action::reduce(rule);
  }

  [[nodiscard]] std::vector<Action> options_at(const lr::Automaton& automaton, lr::StateId state,
                                               SymbolId token) const {
    std::vector<Action> options;
    if (std::ranges::binary_search(automaton[state].errors, token)) return options;
    const lr::Cell cell = lr::cell_at(automaton, state, token);
    if (cell.shifts) options.push_back(Action::shift(same_state(automaton[state].target(token))));
    for (const RuleId rule : cell.rules) options.push_back(reduction(rule));
    return options;
  }

  // Returns the entries of the cells that ask the pre-scan of the mirror image.
  Decided script_decisions(const lookahead::DecidedTable& table, Deciders& pool) const {
    const lr::Automaton& automaton = table.automaton;
    const lookahead::Mirror& mirror = *table.mirror;
    IdSet<RuleId> scripted(grammar_.rules().size());
    for (const lr::Reduction& one : automaton[lr::start_state].reductions)
      scripted.insert(one.rule);
    for (const lr::Cell& cell : lr::find_conflicts(automaton)) {
      for (const RuleId rule : cell.rules) scripted.insert(rule);
    }
    std::vector<std::pair<lr::StateId, Entry>> entries;
    std::map<std::vector<Action>, DecisionId> decisions;
    for (const lr::StateId state : automaton.ids()) {
      TokenSet tokens = grammar_.no_tokens();
      for (const lr::Reduction& one : automaton[state].reductions) {
        if (scripted.contains(one.rule)) tokens.insert(one.lookahead);
      }
      for (const lr::Transition& shift : automaton[state].shifts) {
        if (state == lr::start_state) tokens.insert(shift.symbol);
      }
      for (const SymbolId token : tokens) {
        const std::vector<Action> options = options_at(automaton, state, token);
        if (options.empty()) continue;
        const auto [known, is_new] = decisions.try_emplace(options);
        if (is_new) known->second = pool.decisions.add({regular::start_state, options});
        entries.push_back({state, {token, Action::decide(known->second)}});
      }
    }
    pool.mirror = std::make_shared<const MirrorScan>(
        MirrorScan{mirror.grammar, make_plan(mirror.grammar, mirror.table, DefaultReductions::most),
                   std::move(scripted)});
    return Decided::grouped(automaton.size(), entries);
  }

  // Returns the entries of the cells that have deciders or fork.
  Decided pool_deciders(const lookahead::DecidedTable& table, Deciders& pool) const {
    std::vector<std::pair<lr::StateId, Entry>> entries;
    std::map<const lookahead::Decider*, regular::StateId> starts;
    auto deciders = table.deciders;
    if (open_ == OpenConflicts::fork) {
      for (const lr::Cell& cell : table.open_conflicts())
        deciders[{cell.state, cell.token}] = nullptr;
    }
    for (const auto& [key, decider] : deciders) {
      const auto& [state, token] = key;
      std::vector<Action> options = options_at(table.automaton, state, token);
      if (options.empty()) continue;
      if (!decider) {
        const DecisionId fork = pool.decisions.add({none<regular::StateId>, std::move(options)});
        entries.push_back({state, {token, Action::decide(fork)}});
        continue;
      }
      if (decider->is_constant()) {
        entries.push_back({state, {token, options[decider->dfa[regular::start_state].output]}});
        continue;
      }
      if (decider->counter && std::ranges::count(pool.counters, *decider->counter) == 0) {
        pool.counters.push_back(*decider->counter);
      }
      const auto [start, is_new] = starts.try_emplace(decider.get());
      if (is_new) start->second = regular::append(pool.machine, decider->dfa);
      entries.push_back(
          {state,
           {token, Action::decide(pool.decisions.add({start->second, std::move(options)}))}});
    }

    regular::Quotient merged = minimise(pool.machine);
    pool.machine = std::move(merged.dfa);
    for (Decision& decision : pool.decisions) {
      if (!decision.is_fork()) decision.start = merged.images[decision.start];
    }
    study_machine(pool, table.brackets);
    return Decided::grouped(table.automaton.size(), entries);
  }

  void study_machine(Deciders& pool, const std::vector<lookahead::BracketPair>& brackets) const {
    pool.memoised = IdSet<regular::StateId>(pool.machine.size());
    const lookahead::Letters letters(grammar_);
    const auto graph = successors(pool.machine);
    for_each_component(graph, [&](std::span<const regular::StateId> members) {
      for (const regular::StateId id : members) {
        if (letters.asks_context(pool.machine[id])) {
          pool.asks_context = true;
        } else if (is_cyclic(graph, members)) {
          pool.memoised.insert(id);
        }
      }
    });
    if (counts_brackets(pool.machine, letters)) pool.brackets = brackets;
  }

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
  Action fill_entries(const lr::State& state, std::span<const Entry> decided) {
    entries_.assign(decided.begin(), decided.end());
    for (const lr::Transition& shift : state.shifts) {
      if (!decided.empty() &&
          std::ranges::binary_search(decided, shift.symbol, {}, &Entry::token)) {
        continue;
      }
      entries_.push_back({shift.symbol, Action::shift(same_state(shift.target))});
    }
    if (state.reductions.empty()) return Action::error();

    taken_.clear();
    for (const Entry& entry : entries_) taken_.insert(entry.token);
    for (const SymbolId token : state.errors) taken_.insert(token);
    // Like any shift, this wins its conflicts.
    const RuleId last = state.reductions.back().rule;
    if (grammar_.is_entry_rule(last) && state.reductions.back().lookahead.contains(end_token) &&
        taken_.insert(end_token)) {
      entries_.push_back({end_token, reduction(last)});
    }
    won_.resize(state.reductions.size());
    Action default_action = Action::error();
    std::size_t most = 0;
    for (std::size_t i = 0; i < won_.size(); ++i) {
      won_[i] = state.reductions[i].lookahead;
      won_[i].subtract(taken_);
      taken_.insert(won_[i]);
      // Recovery pops only as far as it should if the reductions before `error` have been made.
      const bool leads_to_recovery = !grammar_.is_context_free() && won_[i].contains(error_token);
      if (leads_to_recovery || (won_[i].size() > most && may_have_default(state))) {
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
    if (entries_.size() > state.shifts.size() || !decided.empty()) {
      std::ranges::sort(entries_, {}, &Entry::token);
    }
    return default_action;
  }

  const Grammar& grammar_;
  DefaultReductions defaults_;
  OpenConflicts open_;
  Interner<RowId, Entry> rows_;
  StateId accepting_ = none<StateId>;

  // Scratch space.
  std::vector<Entry> entries_;
  TokenSet taken_;
  std::vector<TokenSet> won_;
};

}  // namespace

ParserPlan make_plan(const Grammar& grammar, const lookahead::DecidedTable& table,
                     DefaultReductions defaults, OpenConflicts open) {
  return Planner(grammar, defaults, open).run(table);
}

void add_prescan(const Grammar& grammar, Deciders& deciders) {
  constexpr std::int64_t most_steps = 100'000'000;
  std::vector<regular::StateId> questions;
  if (deciders.machine.empty()) return;
  for (const Decision& decision : deciders.decisions) {
    // A fork never asks.
    questions.push_back(decision.is_fork() ? regular::start_state : decision.start);
  }
  std::vector<regular::Letter> alphabet = grammar.input_alphabet();
  alphabet.insert(alphabet.begin(), raw(undefined_token));
  Budget budget(most_steps);
  deciders.prescan = reverse(deciders.machine, questions, alphabet, raw(end_token), budget);
  if (!deciders.prescan) {
    throw LimitExceeded("the reverse scan needs too large a machine; scan forward");
  }
}

std::vector<RuleId> unreduced_rules(const Grammar& grammar, const ParserPlan& plan) {
  IdSet<RuleId> reduced(grammar.rules().size());
  reduced.insert(accept_rule);
  for (const RuleId rule : grammar.entry_rules()) reduced.insert(rule);
  const auto note = [&](Action action) {
    if (action.is(Action::Kind::reduce)) reduced.insert(action.rule());
  };
  for (const State& state : plan.states) note(state.default_action);
  for (const RowId row : plan.rows.ids()) {
    for (const Entry& entry : plan.rows[row]) note(entry.action);
  }
  for (const Decision& decision : plan.deciders.decisions) {
    std::ranges::for_each(decision.options, note);
  }
  std::vector<RuleId> unreduced;
  std::ranges::copy_if(grammar.rules(), std::back_inserter(unreduced),
                       [&](RuleId rule) { return !reduced.contains(rule); });
  return unreduced;
}

}  // namespace takin::tables
