// The pre-scan that parses the input from its end. See analysis/lookahead/mirror.h.
//
// It notes where the parse reduces by each *scripted* rule, in the order in which the parser proper
// will get there. In that one's plan, every reduction by such a rule is a decision, conflict or
// not. So a decision has only to look at the next note: it reduces by that rule if this is the
// place, and otherwise shifts. Every move of the start state is a decision too, which is what
// starts the pre-scan.
#pragma once

#include "tables/displacement.h"
#include "tables/plan.h"

namespace takin::tables {

struct MirrorScan {
  Grammar grammar;  // The mirror image.
  ParserPlan plan;  // Of that.
  IdSet<RuleId> scripted;
};

// The plan and its deciders as one table, whose first rows are the states. A column is a symbol.
struct MirrorTable {
  // A value is an operand times `verb_count`, plus one of these. To `peek` is to look up the token
  // before this one, in the operand's row. A goto is a shift, and reducing by rule 0 accepts.
  enum Verb : std::uint8_t { reject, shift, reduce, peek, verb_count };

  DisplacedTable moves;
  std::vector<std::uint32_t> defaults;  // By row.
};

[[nodiscard]] MirrorTable make_mirror_table(const MirrorScan& scan);

}  // namespace takin::tables
