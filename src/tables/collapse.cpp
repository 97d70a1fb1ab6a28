#include "tables/collapse.h"

#include <algorithm>

#include "base/interner.h"

namespace takin::tables {
namespace {

class Collapser {
public:
  Collapser(const Grammar& grammar, const ParserPlan& plan, const IdSet<RuleId>& silent,
            Collapse reach)
      : plan_(plan),
        reach_(reach),
        singles_(plan.states.size(), none<StateId>),
        shortcuts_(grammar.symbols().size()),
        has_entry_(grammar.no_tokens()) {
    for (const State& state : plan.states) {
      const Action action = state.default_action;
      // A syntax error is reported for the last state of a chain, so no other may find one.
      const bool climbs =
          action.is(Action::Kind::reduce) && silent.contains(action.rule()) &&
          std::ranges::count(plan.rows[state.row], Action::error(), &Entry::action) == 0;
      climbs_to_.add(climbs ? grammar[action.rule()].lhs : none<SymbolId>);
    }
  }

  CollapsedPlan run() && {
    ParserPlan collapsed;
    // Merged states share few rows, and a vector that grew to hold them would double the peak.
    std::size_t entries = 0;
    for (const StateId state : plan_.states.ids()) entries += plan_.row(state).size();
    rows_.reserve(std::min(entries + entries / 2, most_reserved));
    for (const auto& [symbol, state] : plan_.starts)
      collapsed.starts.push_back({symbol, single(state)});
    collapsed.deciders = plan_.deciders;
    for (Decision& decision : collapsed.deciders.decisions) {
      for (Action& option : decision.options) {
        if (option.is(Action::Kind::shift)) option = Action::shift(single(option.target()));
      }
    }
    while (collapsed.states.size() < chains_.size()) {
      const auto members = chains_[id_at<StateId>(collapsed.states.size())];
      collapsed.states.add(merge({members.begin(), members.end()}));
    }
    collapsed.rows = std::move(rows_).take_rows();
    return {std::move(collapsed), std::move(chains_).take_rows()};
  }

private:
  // Bounds the work on deep chains, and ends the chains of cyclic grammars.
  static constexpr std::size_t longest_chain = 64;
  static constexpr std::size_t most_reserved = 8'000'000;

  StateId single(StateId state) {
    if (singles_[state] == none<StateId>) singles_[state] = chains_.intern({&state, 1}).id;
    return singles_[state];
  }

  [[nodiscard]] bool can_join(StateId candidate) const {
    if (chain_.empty()) return true;
    return reach_ == Collapse::all_chains && plan_.recovery_target(candidate) == none<StateId> &&
           std::ranges::none_of(chain_, [&](StateId member) {
             return std::ranges::any_of(plan_.states[member].gotos, [&](const Goto& go) {
               return plan_.go(candidate, go.nonterminal) != none<StateId>;
             });
           });
  }

  // The new state that stands for entering `top` on top of `below`.
  StateId run(StateId below, StateId top) {
    chain_.clear();
    for (std::size_t steps = 0; climbs_to_[top] != none<SymbolId> && steps < longest_chain;
         ++steps) {
      // A state that reads no token is only passed through.
      const bool is_member = plan_.reads_token(top);
      if (is_member) chain_.push_back(top);
      const StateId next_top = plan_.go(below, climbs_to_[top]);
      if (!can_join(next_top)) {
        if (is_member) chain_.pop_back();
        break;
      }
      top = next_top;
    }
    if (chain_.empty()) return single(top);
    chain_.push_back(top);
    return chains_.intern(chain_).id;
  }

  // A keyword that is a function before '(' and otherwise a name would get a state for each place
  // where a name can stand, so a shift into a state that reads a token starts no chain.
  StateId shift(StateId below, StateId top) {
    const SymbolId nonterminal = climbs_to_[top];
    if (nonterminal == none<SymbolId> || plan_.reads_token(top)) return single(top);
    // Hundreds of keywords can climb to one nonterminal.
    auto& [known_below, result] = shortcuts_[nonterminal];
    if (std::exchange(known_below, below) != below) result = run(below, top);
    return result;
  }

  State merge(const std::vector<StateId>& members) {
    entries_.clear();
    has_entry_.clear();
    std::vector<Goto> gotos;
    for (const StateId member : members) {
      const auto old_size = static_cast<std::ptrdiff_t>(entries_.size());
      for (Entry entry : plan_.row(member)) {
        if (!has_entry_.insert(entry.token)) continue;
        if (entry.action.is(Action::Kind::shift)) {
          entry.action = Action::shift(shift(member, entry.action.target()));
        }
        entries_.push_back(entry);
      }
      std::ranges::inplace_merge(entries_, entries_.begin() + old_size, {}, &Entry::token);
      for (const Goto& go : plan_.states[member].gotos) {
        gotos.push_back({go.nonterminal, run(member, go.target)});
      }
    }
    std::ranges::sort(gotos, {}, &Goto::nonterminal);
    State merged = plan_.states[members.back()];
    merged.row = rows_.intern(entries_).id;
    merged.gotos = std::move(gotos);
    return merged;
  }

  struct Shortcut {
    StateId below = none<StateId>;
    StateId result = none<StateId>;
  };

  const ParserPlan& plan_;
  Collapse reach_;
  IdVector<StateId, SymbolId> climbs_to_;  // The left side of a silent default reduction.
  Interner<StateId, StateId> chains_;      // From each new state to its members.
  IdVector<StateId, StateId> singles_;
  IdVector<SymbolId, Shortcut> shortcuts_;
  Interner<RowId, Entry> rows_;

  // Scratch space.
  std::vector<StateId> chain_;
  std::vector<Entry> entries_;
  TokenSet has_entry_;
};

}  // namespace

CollapsedPlan collapse_unit_rules(const Grammar& grammar, const ParserPlan& plan,
                                  const IdSet<RuleId>& silent, Collapse reach) {
  // A decider that asks which state shifted an opener needs that very state on the stack.
  if (plan.deciders.asks_context) reach = Collapse::defaulted_states;
  return collapse_with_members(grammar, plan, silent, reach);
}

CollapsedPlan collapse_with_members(const Grammar& grammar, const ParserPlan& plan,
                                    const IdSet<RuleId>& silent, Collapse reach) {
  return Collapser(grammar, plan, silent, reach).run();
}

}  // namespace takin::tables
