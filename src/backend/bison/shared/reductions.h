// What a reduction does to the values, for every back end and language.
#pragma once

#include <fmt/core.h>

#include "backend/bison/shared/job.h"

namespace takin::backend {

[[nodiscard]] bool has_action(const Job& job, RuleId rule);

// Whether the rule fills or empties the slots of a long alternative with EBNF (shared/slots.c).
[[nodiscard]] bool uses_slots(const Job& job, RuleId rule);

// The statements of one reduction, as they are being written. Positions on the right side count
// from 1, and indices on the left side from 0.
class Reduction {
public:
  Reduction(const Job& whole, RuleId number, std::string_view indent);

  [[nodiscard]] std::string write() &&;

  template <class... Arguments>
  void line(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    text_ += indent_;
    fmt::format_to(std::back_inserter(text_), format, std::forward<Arguments>(arguments)...);
    text_ += '\n';
  }
  void run_destructor(std::size_t position);

  // From the top of the stack.
  [[nodiscard]] std::ptrdiff_t offset(std::size_t position) const;
  [[nodiscard]] std::string slot(std::size_t position) const;
  [[nodiscard]] static std::string left_value(std::size_t index);
  [[nodiscard]] Expansion::Round round() const { return job.round_of(id); }

  // An unrestricted rule carries values over from its right side, unless its action sets them.
  [[nodiscard]] bool is_carried(std::size_t index) const;
  [[nodiscard]] bool is_handed_on(std::size_t position) const;
  [[nodiscard]] bool stands_on_left(std::size_t position) const;
  // Whether it moves to a slot.
  [[nodiscard]] bool is_held(std::size_t position) const;

  const Job& job;
  const RuleId id;
  const Rule& rule;
  const Expansion& expansion;
  const std::vector<SymbolId> left;

private:
  void prepare_locations();
  void take_slots();
  void write_action();

  std::vector<std::size_t> sources_;  // For each index, the position of the same symbol, or 0.
  std::vector<bool> is_named_;
  std::string_view indent_;
  std::string text_;
};

// The statement that is the rule's action, or its predicate. A `break` in the action ends it.
[[nodiscard]] std::string action_statement(const Job& job, RuleId rule, std::string_view indent);

// By the places of their actions.
[[nodiscard]] std::vector<RuleId> rules_in_file_order(const Job& job);

[[nodiscard]] std::string rule_comment(const Job& job, RuleId rule);

// Without statements, a reduction leaves the first symbol's value where it is, as its own.
[[nodiscard]] bool has_statements(const Job& job, RuleId id);

// They run the action, and put the left side's values in place.
[[nodiscard]] std::string statements(const Job& job, RuleId rule, std::string_view indent);

// The rules with one symbol on the right by which nobody can see the parser reduce, but for
// the runs of YYLLOC_DEFAULT that a bottom-up parser makes up for.
[[nodiscard]] IdSet<RuleId> silent_unit_rules(const Job& job);

}  // namespace takin::backend
