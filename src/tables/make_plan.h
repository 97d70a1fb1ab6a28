// From an automaton to a plan: yacc's defaults for the conflicts left, and default reductions.
#pragma once

#include "analysis/lookahead/decided_table.h"
#include "tables/plan.h"

namespace takin::tables {

// Which states reduce where they have no other action: Bison's lr.default-reduction.
enum class DefaultReductions : std::uint8_t { most, consistent, accepting };

// States keep their numbers. In a conflict without a decider, a shift beats a reduction and an
// earlier rule beats a later one.
[[nodiscard]] ParserPlan make_plan(const Grammar& grammar, const lookahead::DecidedTable& table,
                                   DefaultReductions defaults);

// Each conflict is a decision that nothing decides, for a parser that takes all of its options.
[[nodiscard]] ParserPlan make_forking_plan(const Grammar& grammar, lr::Automaton automaton);

// Makes the deciders run as one scan from the right. They must not count brackets. Throws
// LimitExceeded.
void add_prescan(const Grammar& grammar, Deciders& deciders);

// The rules that the plan never reduces by.
[[nodiscard]] std::vector<RuleId> unreduced_rules(const Grammar& grammar, const ParserPlan& plan);

}  // namespace takin::tables
