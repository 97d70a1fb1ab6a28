#include "emit/back_end.h"

#include <fmt/core.h>

#include "emit/c_text.h"
#include "emit/deciders.h"
#include "grammar/words.h"

namespace takin::emit {

bool Job::has_action(RuleId rule) const {
  const std::optional<ActionCode>& action = semantics.rules[rule].action;
  return action && !action->is_blank;
}

std::string Job::rule_comment(RuleId rule) const {
  return c_comment(show_rule(grammar, rule));
}

std::string Job::action_statements(RuleId rule, std::string_view indent) const {
  return fmt::format("{0}YYBEFORE_ACTION({1});\n{0}do\n{2}{0}while (0);\n{0}YYAFTER_ACTION({1});\n",
                     indent, grammar[rule].rhs.size(),
                     user_code.action(*semantics.rules[rule].action));
}

IdSet<RuleId> Job::silent_unit_rules() const {
  IdSet<RuleId> silent(grammar.rules().size());
  // Every reduction runs YYLLOC_DEFAULT, which the user may have redefined.
  if (semantics.settings.is_on("locations")) return silent;
  for (const RuleId rule : grammar.rules()) {
    if (grammar[rule].rhs.size() == 1 && !has_action(rule)) silent.insert(rule);
  }
  return silent;
}

void fill_array(Holes& holes, const std::string& name, const std::vector<std::uint32_t>& values,
                std::size_t fields) {
  holes.set(name, c_initializer(values, fields))
      .set(name + "_type", c_type_for(values.empty() ? 0 : std::ranges::max(values)));
}

void fill_state_numbers(const Job& job, const plan::ParserPlan& plan,
                        const IdVector<plan::StateId, std::uint32_t>& numbers, Holes& holes) {
  if (!plan.deciders.decisions.empty()) fill_deciders(job, plan, numbers, holes);
  std::vector<Holes> recoveries;
  for (const plan::StateId state : plan.states.ids()) {
    const plan::StateId target = plan.recovery_target(state);
    if (target == none<plan::StateId>) continue;
    recoveries.push_back(Holes().number("state", numbers[state]).number("target", numbers[target]));
  }
  holes.list("recoveries", std::move(recoveries))
      .number("start_state", numbers[plan::start_state])
      // A store through a char could alias the stack pointers and yychar, and would force reloads.
      .set("state_type", c_type_for(std::max<std::size_t>(std::ranges::max(numbers), UINT16_MAX)));
}

}  // namespace takin::emit
