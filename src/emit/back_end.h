// The two ways to turn a plan into the states of yyparse. Both fill holes of the same skeleton,
// which owns everything that they share: the stacks, reading, error recovery and the exits.
#pragma once

#include "emit/skeleton.h"
#include "emit/user_code.h"
#include "plan/plan.h"

namespace takin::emit {

struct Job {
  const Grammar& grammar;
  const Semantics& semantics;
  const plan::ParserPlan& plan;
  const UserCode& user_code;

  [[nodiscard]] bool has_action(RuleId rule) const;
  [[nodiscard]] std::string rule_comment(RuleId rule) const;
  // Runs the rule's action and stores its value. A `break` in the action ends the action.
  [[nodiscard]] std::string action_statements(RuleId rule, std::string_view indent) const;
  // Reducing by such a rule changes nothing but the state on top of the stack.
  [[nodiscard]] IdSet<RuleId> silent_unit_rules() const;
};

// Code for each state, with a switch on the token. Fastest, but the C compiler's time grows faster
// than the number of states.
void fill_direct_code(const Job& job, Holes& holes);

// A loop over packed tables.
void fill_tables(const Job& job, Holes& holes);

// Fills NAME with an initialiser, and NAME_type with a type that fits all its numbers.
void fill_array(Holes& holes, const std::string& name, const std::vector<std::uint32_t>& values,
                std::size_t fields = 1);

// Fills what the skeleton needs to know of the states, given the number that each has on the stack.
void fill_state_numbers(const Job& job, const plan::ParserPlan& plan,
                        const IdVector<plan::StateId, std::uint32_t>& numbers, Holes& holes);

}  // namespace takin::emit
