#include "tables/plan.h"

#include <algorithm>

namespace takin::tables {

Action ParserPlan::action(StateId state, SymbolId token) const {
  const auto entries = row(state);
  const auto found = std::ranges::lower_bound(entries, token, {}, &Entry::token);
  return found != entries.end() && found->token == token ? found->action
                                                         : states[state].default_action;
}

StateId ParserPlan::go(StateId state, SymbolId nonterminal) const {
  const std::vector<Goto>& gotos = states[state].gotos;
  const auto found = std::ranges::lower_bound(gotos, nonterminal, {}, &Goto::nonterminal);
  return found != gotos.end() && found->nonterminal == nonterminal ? found->target : none<StateId>;
}

StateId ParserPlan::recovery_target(StateId state) const {
  const Action on_error = action(state, error_token);
  return on_error.is(Action::Kind::shift) ? on_error.target() : none<StateId>;
}

}  // namespace takin::tables
