#include "tables/acceptable.h"

#include <map>

namespace takin::tables {
namespace {

class AcceptableSolver {
public:
  AcceptableSolver(const Grammar& grammar, const ParserPlan& plan)
      : grammar_(grammar),
        plan_(plan),
        predecessors_(plan.states.size()),
        sets_(plan.states.size(), {grammar.no_tokens(), grammar.no_tokens()}) {
    for (const StateId state : plan.states.ids()) {
      std::map<RuleId, TokenSet> reductions;
      for (const SymbolId token : grammar.tokens())
        note(state, token, plan.action(state, token), reductions);
      for (const Goto& go : plan.states[state].gotos) predecessors_[go.target].push_back(state);
      for (auto& [rule, tokens] : reductions) reductions_.push_back({state, rule, tokens, {}});
    }
    for (Reduction& reduction : reductions_) reduction.targets = targets_of(reduction);
  }

  IdVector<StateId, Acceptable> solve() && {
    for (bool has_grown = true; has_grown;) {
      has_grown = false;
      for (const Reduction& reduction : reductions_) {
        for (const auto set : {&Acceptable::may_be_shifted, &Acceptable::may_be_rejected}) {
          TokenSet after = grammar_.no_tokens();
          for (const StateId target : reduction.targets) after.insert(sets_[target].*set);
          after.intersect(reduction.tokens);
          has_grown = (sets_[reduction.state].*set).insert(after) || has_grown;
        }
      }
    }
    return std::move(sets_);
  }

private:
  struct Reduction {
    StateId state;
    RuleId rule;
    TokenSet tokens;
    std::vector<StateId> targets;
  };

  void note(StateId state, SymbolId token, Action action, std::map<RuleId, TokenSet>& reductions) {
    if (action.is(Action::Kind::decide)) {
      for (const Action option : plan_.deciders.decisions[action.decision()].options)
        note(state, token, option, reductions);
    } else if (action.is(Action::Kind::reduce)) {
      reductions.try_emplace(action.rule(), grammar_.tokens().size()).first->second.insert(token);
    } else if (action.is(Action::Kind::error)) {
      sets_[state].may_be_rejected.insert(token);
    } else {
      sets_[state].may_be_shifted.insert(token);
      if (action.is(Action::Kind::shift)) predecessors_[action.target()].push_back(state);
    }
  }

  [[nodiscard]] std::vector<StateId> targets_of(const Reduction& reduction) const {
    const Rule& rule = grammar_[reduction.rule];
    std::vector<StateId> states{reduction.state};
    for (std::size_t i = 0; i < rule.rhs.size(); ++i) {
      IdSet<StateId> below(plan_.states.size());
      for (const StateId state : states) {
        for (const StateId predecessor : predecessors_[state]) below.insert(predecessor);
      }
      states.assign(below.begin(), below.end());
    }
    IdSet<StateId> targets(plan_.states.size());
    for (const StateId state : states) {
      if (const StateId target = plan_.go(state, rule.lhs); target != none<StateId>)
        targets.insert(target);
    }
    return {targets.begin(), targets.end()};
  }

  const Grammar& grammar_;
  const ParserPlan& plan_;
  IdVector<StateId, std::vector<StateId>> predecessors_;
  std::vector<Reduction> reductions_;
  IdVector<StateId, Acceptable> sets_;
};

}  // namespace

IdVector<StateId, Acceptable> acceptable_tokens(const Grammar& grammar, const ParserPlan& plan) {
  return AcceptableSolver(grammar, plan).solve();
}

}  // namespace takin::tables
