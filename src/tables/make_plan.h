// From an automaton to a plan: yacc's defaults for the conflicts left, and default reductions.
#pragma once

#include "analysis/lookahead/decided_table.h"
#include "tables/plan.h"

namespace takin::tables {

// Which states reduce where they have no other action: Bison's lr.default-reduction.
enum class DefaultReductions : std::uint8_t { most, consistent, accepting };

// What becomes of a conflict without a decider. By yacc's defaults, a shift beats a reduction and
// an earlier rule beats a later one.
enum class OpenConflicts : std::uint8_t { yaccs_defaults, fork };

// States keep their numbers.
[[nodiscard]] ParserPlan make_plan(const Grammar& grammar, const lookahead::DecidedTable& table,
                                   DefaultReductions defaults,
                                   OpenConflicts open = OpenConflicts::yaccs_defaults);

// Makes the deciders run as one scan from the right. They must be finite. Throws
// LimitExceeded.
void add_prescan(const Grammar& grammar, Deciders& deciders);

// The rules that the plan never reduces by.
[[nodiscard]] std::vector<RuleId> unreduced_rules(const Grammar& grammar, const ParserPlan& plan);

}  // namespace takin::tables
