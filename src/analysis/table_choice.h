// Which table a grammar's settings ask for.
#pragma once

#include <optional>

#include "analysis/lookahead/decided_table.h"
#include "analysis/lr/construction.h"
#include "grammar/specification.h"

namespace takin::analysis {

// The table that a parser is made from.
struct ParserTable {
  lookahead::DecidedTable table;
  lr::Construction construction;  // Of the automaton, before deciders split any state.
  lr::PrecedenceUse precedence_use;
  std::vector<lr::Cell> open_conflicts;  // Without a decider.
  bool conflicts_are_expected = false;   // %expect, for the grammar or its rules, promises these.
  bool forks = false;                    // At the open conflicts, in place of yacc's defaults.
  // The open conflicts of an unrestricted grammar that may be only those of its upper bound.
  std::vector<lr::Cell> possible_conflicts = {};
  bool effort_may_help = false;

  [[nodiscard]] bool has_surprises() const {
    return !open_conflicts.empty() && !conflicts_are_expected;
  }
};

// Nothing stands for `lr.type auto`.
[[nodiscard]] std::optional<lr::Construction> requested_construction(const Settings& settings);

// With no deciders.
[[nodiscard]] ParserTable build_table(const Specification& specification,
                                      lr::Construction construction);

// The conflicts in which each rule is reduced, as %expect on a rule counts them: one for each cell
// that also shifts, and one for each other rule of a cell.
[[nodiscard]] IdVector<RuleId, lr::ConflictCounts> conflicts_by_rule(
    const Semantics& semantics, std::span<const lr::Cell> conflicts);

// Every count that is stated must hold. The grammar's count includes the conflicts that rules
// promise; without one, each conflict must be promised by all of its rules.
[[nodiscard]] bool are_promised(const Semantics& semantics, std::span<const lr::Cell> conflicts);

// A %expect or %expect-rr that allows some conflict, or nowhere.
[[nodiscard]] Span promise_of_conflicts(const Semantics& semantics);

// Call after adding deciders.
void recount_conflicts(const Semantics& semantics, ParserTable& parser);

}  // namespace takin::analysis
