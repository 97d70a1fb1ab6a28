#include "tools/fixes/problems.h"

#include <map>

namespace takin::fixes {
namespace {

using analysis::ConflictFinding;
using analysis::Verdict;

// An ambiguity lies in the nonterminals whose rules compete, whatever the operator. Other conflicts
// are explained by what comes next, so there the rules themselves must be the same.
std::vector<std::uint32_t> cause_of(const Grammar& grammar, const ConflictFinding& conflict) {
  std::vector<std::uint32_t> cause{static_cast<std::uint32_t>(conflict.outcome)};
  if (conflict.outcome != Verdict::ambiguous) {
    cause.insert(cause.end(),
                 {conflict.cell.shifts ? 1U : 0U, static_cast<std::uint32_t>(conflict.reach.kind),
                  static_cast<std::uint32_t>(conflict.reach.tokens),
                  conflict.reach.splits_states ? 1U : 0U});
    for (const RuleId rule : conflict.cell.rules) cause.push_back(raw(grammar.original(rule)));
    return cause;
  }
  for (const auto& reading : conflict.attempts.witness->readings) {
    const RuleId rule = conflict.attempts.cell.rule_at(reading.action);
    cause.push_back(
        raw(rule == none<RuleId> ? none<SymbolId> : grammar.original(grammar[rule].lhs)));
  }
  return cause;
}

}  // namespace

std::vector<Problem> group_conflicts(const Grammar& grammar, const analysis::Findings& findings) {
  std::map<std::vector<std::uint32_t>, std::size_t> places;
  std::vector<Problem> problems;
  for (std::size_t i = 0; i < findings.conflicts.size(); ++i) {
    const auto [place, is_new] =
        places.try_emplace(cause_of(grammar, findings.conflicts[i]), problems.size());
    if (is_new) problems.emplace_back();
    problems[place->second].conflicts.push_back(i);
  }
  const ShortestYields yields(grammar);
  for (Problem& problem : problems) {
    std::ranges::stable_sort(problem.conflicts, {}, [&](std::size_t i) {
      const ConflictFinding& conflict = findings.conflicts[i];
      const auto& witness = conflict.attempts.witness;
      return yields.cost(witness ? witness->sentence() : conflict.stack);
    });
  }
  std::ranges::stable_sort(problems, {}, [&](const Problem& problem) {
    return grammar[findings.conflicts[problem.conflicts.front()].cell.rules.front()].span.begin;
  });
  return problems;
}

}  // namespace takin::fixes
