// An independent check of a parser's tables against its grammar.
//
// It shares no code with the constructions, and trusts nothing that they computed: it reads the
// packed arrays as a generated parser does, and works out for itself what each state must hold.
// After Jourdan, Pottier and Leroy, "Validating LR(1) Parsers", but with no certificate.
#pragma once

#include <string>

#include "tables/packed.h"

namespace takin::tables {

struct Validation {
  std::string fault;  // Empty if there is none.
  // The cells that lack an action which some sentence needs, as those do where a conflict was
  // resolved.
  std::size_t incomplete_cells = 0;
  std::size_t unchecked_decisions = 0;  // Their deciders are too large to check.
};

// On any input, no index leaves a table, every reduction finds its right side on the stack, and
// only a sentence is accepted. A symbol may stand for one that derives it by the `skipped` unit
// rules. `plan` gives only the decisions' options and the shifts of `error`.
[[nodiscard]] Validation check_safety(const Grammar& grammar, const ParserPlan& plan,
                                      const PackedPlan& packed, const IdSet<RuleId>& skipped);

// For every sentence, each move of each parse is in the tables, or among a decision's options. The
// tables must be safe, and skip no rule.
[[nodiscard]] Validation check_completeness(const Grammar& grammar, const ParserPlan& plan,
                                            const PackedPlan& packed);

// Both checks on the tables of `plan`, that of its deciders, and that of safety with its unit rules
// skipped in each way that generated parsers do. If no conflict was resolved, an incomplete cell is
// a fault.
[[nodiscard]] Validation validate(const Grammar& grammar, const ParserPlan& plan,
                                  bool resolves_conflicts);

}  // namespace takin::tables
