#include "analysis/findings.h"

#include <set>

namespace takin::analysis {

Findings analyse(const Specification& specification) {
  Findings found{build_table(specification, lr::Construction::lalr)};
  const auto requested = requested_construction(specification.semantics.settings);
  const auto is_promised = [&](const lr::Table& table) {
    return is_expected(specification.semantics, lr::count_conflicts(table.conflicts));
  };
  const bool lalr_will_do = found.lalr.conflicts.empty() || is_promised(found.lalr);
  found.construction =
      requested.value_or(lalr_will_do ? lr::Construction::lalr : lr::Construction::minimal_lr1);
  if (found.construction != lr::Construction::lalr)
    found.other = build_table(specification, found.construction);
  found.conflicts_are_expected = is_promised(found.table());
  std::set<std::pair<lr::StateId, SymbolId>> open;
  for (const lr::Cell& cell : found.table().conflicts)
    open.emplace(found.table().automaton[cell.state].core, cell.token);
  for (const lr::Cell& cell : found.lalr.conflicts) {
    const bool decided = !open.contains({found.lalr.automaton[cell.state].core, cell.token});
    found.conflicts.push_back(
        {cell, decided ? Verdict::deterministic : Verdict::unknown, decided ? "LR(1)" : ""});
  }
  if (open.empty()) {
    found.verdict = Verdict::deterministic;
    found.method =
        found.lalr.conflicts.empty()
            ? lr::name_of(lr::weakest_equivalent(specification.grammar, found.lalr.automaton))
            : "LR(1)";
  }
  return found;
}

}  // namespace takin::analysis
