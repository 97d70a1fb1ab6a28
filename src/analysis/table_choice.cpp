#include "analysis/table_choice.h"

namespace takin::analysis {

std::optional<lr::Construction> requested_construction(const Settings& settings) {
  const std::string type = settings.value_or("lr.type", "auto");
  if (type == "lr0" || type == "lr(0)") return lr::Construction::lr0;
  if (type == "slr") return lr::Construction::slr;
  if (type == "lalr") return lr::Construction::lalr;
  if (type == "ielr") return lr::Construction::minimal_lr1;
  if (type == "canonical-lr") return lr::Construction::canonical_lr1;
  return std::nullopt;
}

ParserTable build_table(const Specification& specification, lr::Construction construction) {
  lr::Table table =
      lr::resolve(specification.grammar, lr::construct(specification.grammar, construction),
                  specification.semantics.settings.is_on("lr.keep-unreachable-state"));
  ParserTable parser{{std::move(table.automaton)}, std::move(table.precedence_use), {}};
  recount_conflicts(specification.semantics, parser);
  return parser;
}

void recount_conflicts(const Semantics& semantics, ParserTable& parser) {
  const ExpectedConflicts& expected = semantics.expected;
  parser.open_conflicts = parser.table.open_conflicts();
  parser.conflicts_are_expected =
      (expected.shift_reduce || expected.reduce_reduce) &&
      lr::count_conflicts(parser.open_conflicts) ==
          lr::ConflictCounts{expected.shift_reduce.value_or(0), expected.reduce_reduce.value_or(0)};
}

}  // namespace takin::analysis
