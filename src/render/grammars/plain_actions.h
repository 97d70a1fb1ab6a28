// The action of a plain rule that EBNF stands for, in words that Bison takes.
//
// References go by number. What takin's own parsers do around an action is written into it: an
// absent symbol is a zero, a repetition's value starts as one, and a round without an action runs
// its symbols' destructors.
//
// A chain pops its symbols before its action runs (front/lowering/expansion.h). Its rules are
// reduced one after another with nothing between them, so one variable for each thread can hold the
// values.
#pragma once

#include <set>

#include "backend/code/features.h"

namespace takin::render {

class PlainActions {
public:
  explicit PlainActions(const Specification& specification);

  // With its braces, or empty if the rule needs none. Throws covers::Impossible.
  [[nodiscard]] std::string of(RuleId rule);
  // A %code block with what the actions so far need, or nothing.
  [[nodiscard]] std::string support() const;

private:
  // What the action of a chain reads of one slot.
  struct Reading {
    bool is_read = false;
    std::set<std::string> types = {};
    bool has_location = false;
  };

  [[nodiscard]] const std::string& type_of(SymbolId symbol) const;
  [[nodiscard]] std::string member(const std::string& value, const std::string& type) const;
  [[nodiscard]] std::string reference(RuleId rule, const Reference& written) const;
  [[nodiscard]] std::string zero(const std::string& type);
  [[nodiscard]] std::string slot(std::string_view holder, SlotId id, const std::string& type);
  [[nodiscard]] std::string held(const HeldReference& written);
  [[nodiscard]] IdVector<SlotId, Reading> readings(RuleId rule) const;

  [[nodiscard]] std::string own_code(RuleId rule);
  [[nodiscard]] std::string start_round(RuleId rule);
  [[nodiscard]] std::string move_slots(RuleId id);
  [[nodiscard]] std::string default_action(RuleId id);
  [[nodiscard]] std::string destructors(RuleId id) const;

  const Grammar& grammar_;
  const Semantics& semantics_;
  backend::Features features_;
  bool has_types_;
  bool needs_zero_ = false;
  std::size_t slot_count_ = 0;
  std::vector<std::string> slot_types_;  // Of variants, which have an array for each.
};

}  // namespace takin::render
