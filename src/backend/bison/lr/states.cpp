#include "backend/bison/lr/back_end.h"
#include "backend/bison/lr/deciders.h"
#include "backend/bison/shared/symbols.h"
#include "backend/code/c_text.h"

namespace takin::backend {
namespace {

// As in Bison, a state expects the tokens for which it has an action of their own.
void fill_expected(const Job& job, const tables::ParserPlan& whole, const tables::ParserPlan& plan,
                   const IdVector<tables::StateId, std::uint32_t>& numbers, Holes& holes) {
  constexpr std::size_t too_many_for_a_message = 5;
  const Features& features = job.features;
  const bool lists_all = features.pushes || features.errors == ErrorStyle::custom ||
                         features.mentions("yypcontext_expected_tokens");
  TokenLists lists;
  std::vector<std::uint32_t> starts(std::ranges::max(numbers) + 1, lists.add({}));
  std::vector<SymbolId> tokens;
  for (const tables::StateId state : plan.states.ids()) {
    tokens.clear();
    for (const auto& [token, action] : whole.row(tables::StateId{raw(plan.states[state].origin)})) {
      if (!lists_all && tokens.size() == too_many_for_a_message) break;
      if (token != error_token && token != undefined_token && action != tables::Action::error())
        tokens.push_back(token);
    }
    starts[numbers[state]] = lists.add(tokens);
  }
  lists.fill(holes);
  fill_array(holes, "state_lists", starts);
}

void fill_pushback(const Job& job, Holes& holes) {
  std::size_t most_pushed = 1;
  for (const RuleId rule : job.grammar.rules())
    most_pushed = std::max(most_pushed, job.grammar[rule].lhs_rest.size());
  const std::size_t first = built_in_token_count + job.grammar.terminals().size();
  holes.number("most_pushed", most_pushed)
      .number("step_limit", job.settings().max_steps.value)
      .flag("pushes_nonterminals", first < job.grammar.tokens().size());
  if (first < job.grammar.tokens().size()) {
    holes.set("first_pushed_code", std::to_string(job.code_of(id_at<SymbolId>(first))));
  }
}

std::size_t final_state(const tables::ParserPlan& plan) {
  for (const tables::StateId state : plan.states.ids()) {
    if (plan.states[state].default_action.is(tables::Action::Kind::accept))
      return raw(plan.states[state].origin);
  }
  return plan.states.size();
}

}  // namespace

void fill_states(const Job& job, const tables::ParserPlan& whole, const tables::ParserPlan& plan,
                 const IdVector<tables::StateId, std::uint32_t>& numbers, Holes& holes) {
  const Features& features = job.features;
  if (!plan.deciders.decisions.empty()) fill_deciders(job, plan, numbers, holes);
  if (!job.grammar.is_context_free()) fill_pushback(job, holes);
  if (!features.checks_lookahead && !replays_errors(job, whole) &&
      (features.errors != ErrorStyle::simple || features.pushes)) {
    fill_expected(job, whole, plan, numbers, holes);
  }
  const std::size_t count = std::ranges::max(numbers) + 1;
  std::vector<std::uint32_t> symbols(count);
  std::vector<std::uint32_t> origins(count);
  std::vector<Holes> recoveries;
  for (const tables::StateId state : plan.states.ids()) {
    const SymbolId symbol = plan.states[state].symbol;
    if (symbol != none<SymbolId>) symbols[numbers[state]] = raw(symbol);
    origins[numbers[state]] = raw(plan.states[state].origin);
    const tables::StateId target = plan.recovery_target(state);
    if (target == none<tables::StateId>) continue;
    recoveries.push_back(Holes().number("state", numbers[state]).number("target", numbers[target]));
  }
  fill_array(holes, "state_symbols", symbols);
  fill_array(holes, "origins", origins);
  // The functions behind yyoverflow take the states for shorts, as Bison's mostly are. And a store
  // through a char could alias the stack pointers and yychar, and would force reloads.
  const bool is_signed = features.mentions("yyoverflow") && count <= INT16_MAX;
  std::vector<std::uint32_t> starts;
  for (const tables::Start& start : plan.starts) starts.push_back(numbers[start.state]);
  fill_array(holes, "start_states", starts);
  holes.list("recoveries", std::move(recoveries))
      .number("start_state", starts.front())
      .number("final_state", final_state(whole))
      .number("automaton_size", whole.states.size())
      .set("state_type",
           is_signed ? "short" : c_type_for(std::max<std::size_t>(count, UINT16_MAX)));
}

}  // namespace takin::backend
