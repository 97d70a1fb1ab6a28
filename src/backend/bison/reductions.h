// What a reduction does to the values, for every back end and language.
#pragma once

#include "backend/bison/job.h"

namespace takin::backend {

[[nodiscard]] std::string rule_comment(const Job& job, RuleId rule);

// Without statements, a reduction leaves the first symbol's value where it is, as its own.
[[nodiscard]] bool has_statements(const Job& job, RuleId id);

// They run the action, and put the left side's values in place. A `break` in the action ends it.
[[nodiscard]] std::string statements(const Job& job, RuleId rule, std::string_view indent);

// The rules with one symbol on the right by which nobody can see the parser reduce.
[[nodiscard]] IdSet<RuleId> silent_unit_rules(const Job& job);

}  // namespace takin::backend
