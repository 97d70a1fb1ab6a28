#include "backend/bison/shared/action_switch.h"

#include <fmt/core.h>

#include <algorithm>

#include "backend/bison/shared/reductions.h"

namespace takin::backend {

bool ActionSwitch::is_needed(const Job& job) {
  return job.features.observable.action_layout;
}

std::string ActionSwitch::call(RuleId rule) {
  return fmt::format("YYCALL_ACTION({}, {});", raw(rule), call_count_++);
}

void ActionSwitch::fill(const Job& job, Holes& holes) const {
  holes.flag("calls_actions", is_needed(job));
  if (!is_needed(job)) return;
  std::vector<Holes> actions;
  // A rule that the parser never reduces is among them, for its labels and its directives.
  for (const RuleId rule : rules_in_file_order(job)) {
    if (!has_action(job, rule)) continue;
    actions.push_back(Holes()
                          .number("rule", raw(rule))
                          .set("comment", rule_comment(job, rule))
                          .set("action", action_statement(job, rule, "      ")));
  }
  std::vector<Holes> callers(call_count_);
  for (std::size_t i = 0; i < callers.size(); ++i) callers[i].number("caller", i);
  holes.list("called_actions", std::move(actions)).list("callers", std::move(callers));
}

}  // namespace takin::backend
