#include "analysis/table_choice.h"

namespace takin::analysis {
namespace {

bool is_stated(const ExpectedConflicts& expected) {
  return expected.shift_reduce || expected.reduce_reduce;
}

lr::ConflictCounts counts_promised(const ExpectedConflicts& expected) {
  return {expected.shift_reduce.value_or(0), expected.reduce_reduce.value_or(0)};
}

}  // namespace

bool are_promised(const Semantics& semantics, std::span<const lr::Cell> conflicts) {
  const bool has_total = is_stated(semantics.expected);
  const auto found = conflicts_by_rule(semantics, conflicts);
  // The part of a grammar that --start picks need not have all of its conflicts.
  const auto keep = [&](lr::ConflictCounts counts, const ExpectedConflicts& expected) {
    const lr::ConflictCounts promised = counts_promised(expected);
    if (!semantics.settings.start.is_given()) return counts == promised;
    return counts.shift_reduce <= promised.shift_reduce &&
           counts.reduce_reduce <= promised.reduce_reduce;
  };
  for (const RuleId rule : found.ids()) {
    const ExpectedConflicts& expected = semantics.rules[rule].expected;
    if ((is_stated(expected) || !has_total) && !keep(found[rule], expected)) {
      return false;
    }
  }
  return has_total ? keep(lr::count_conflicts(conflicts), semantics.expected) : !conflicts.empty();
}

std::optional<lr::Construction> requested_construction(const Settings& settings) {
  switch (settings.lr_type.value) {
    case Settings::LrType::lr0: return lr::Construction::lr0;
    case Settings::LrType::slr: return lr::Construction::slr;
    case Settings::LrType::lalr: return lr::Construction::lalr;
    case Settings::LrType::ielr: return lr::Construction::minimal_lr1;
    case Settings::LrType::canonical_lr: return lr::Construction::canonical_lr1;
    case Settings::LrType::automatic: break;
  }
  return std::nullopt;
}

ParserTable build_table(const Specification& specification, lr::Construction construction) {
  lr::Table table =
      lr::resolve(specification.grammar, lr::construct(specification.grammar, construction),
                  specification.semantics.settings.keep_unreachable_states.value);
  ParserTable parser{
      {std::move(table.automaton)}, construction, std::move(table.precedence_use), {}};
  recount_conflicts(specification.semantics, parser);
  return parser;
}

IdVector<RuleId, lr::ConflictCounts> conflicts_by_rule(const Semantics& semantics,
                                                       std::span<const lr::Cell> conflicts) {
  IdVector<RuleId, lr::ConflictCounts> counts(semantics.rules.size());
  for (const lr::Cell& cell : conflicts) {
    for (const RuleId rule : cell.rules) {
      counts[rule].shift_reduce += cell.shifts ? 1 : 0;
      counts[rule].reduce_reduce += cell.rules.size() - 1;
    }
  }
  return counts;
}

Span promise_of_conflicts(const Semantics& semantics) {
  if (counts_promised(semantics.expected).any()) return semantics.expected.span;
  for (const RuleSemantics& rule : semantics.rules) {
    if (counts_promised(rule.expected).any()) return rule.expected.span;
  }
  return {};
}

void recount_conflicts(const Semantics& semantics, ParserTable& parser) {
  parser.open_conflicts = parser.table.open_conflicts();
  parser.forks = semantics.settings.forks();
  // A fork tries every action, so there %expect is no consent to yacc's defaults.
  parser.conflicts_are_expected = !parser.forks && are_promised(semantics, parser.open_conflicts);
}

}  // namespace takin::analysis
