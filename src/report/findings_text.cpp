#include <fmt/core.h>

#include "grammar/words.h"
#include "report/diagnostics.h"
#include "report/findings.h"
#include "support/text.h"

namespace takin::report {

std::string describe(lr::ConflictCounts counts) {
  std::vector<std::string> parts;
  if (counts.shift_reduce > 0)
    parts.push_back(counted(counts.shift_reduce, "shift/reduce conflict"));
  if (counts.reduce_reduce > 0)
    parts.push_back(counted(counts.reduce_reduce, "reduce/reduce conflict"));
  return parts.empty() ? "no conflicts" : listed(parts, "and");
}

std::string findings_text(const Grammar& grammar, const Source& source,
                          const analysis::Findings& findings, const Style& style) {
  std::string text;
  for (const auto& [cell, outcome, method] : findings.conflicts) {
    const bool decided = outcome == analysis::Verdict::deterministic;
    Diagnostic conflict{
        decided ? Severity::note : Severity::warning, grammar[cell.rules.front()].span,
        fmt::format("conflict in state {} on {}{}", raw(cell.state),
                    display_name(grammar, cell.token), decided ? ", decided by " + method : "")};
    for (const RuleId rule : cell.rules) conflict.note({}, "reduce " + show_rule(grammar, rule));
    text += render(conflict, source, style);
  }
  return text + fmt::format("{}: {}; {}, {}, {}\n", printable(source.name()),
                            findings.verdict == analysis::Verdict::deterministic
                                ? "deterministic, " + findings.method
                                : "unknown",
                            counted(grammar.rules().size() - 1, "rule"),
                            counted(findings.table().automaton.size(), "state"),
                            describe(lr::count_conflicts(findings.table().conflicts)));
}

}  // namespace takin::report
