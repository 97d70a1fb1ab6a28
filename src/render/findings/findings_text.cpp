#include <fmt/core.h>

#include "base/text.h"
#include "render/findings/explanations.h"
#include "render/findings/overlaps.h"
#include "render/text/diagnostics.h"

namespace takin::render {
namespace {

using analysis::Verdict;

std::string tally(const Checked& checked) {
  std::vector<std::string> parts;
  for (const auto& [outcome, word] : {std::pair(Verdict::deterministic, "decided"),
                                      {Verdict::ambiguous, "ambiguous"},
                                      {Verdict::unknown, "unsettled"}}) {
    std::size_t conflicts = 0;
    std::size_t causes = 0;
    for (const fixes::Problem& problem : checked.problems) {
      if (checked.findings.conflicts[problem.conflicts.front()].outcome != outcome) continue;
      conflicts += problem.conflicts.size();
      ++causes;
    }
    if (conflicts == 0) continue;
    parts.push_back(fmt::format("{} {}", conflicts, word));
    if (outcome == Verdict::ambiguous && causes < conflicts) {
      parts.back() += fmt::format(" (from {})", counted(causes, "cause"));
    }
  }
  return listed(parts, "and");
}

std::string summary(const Checked& checked, const Style& style) {
  const analysis::Findings& findings = checked.findings;
  std::string verdict = style.green("deterministic") + ", " + findings.method;
  if (findings.verdict != Verdict::deterministic) {
    verdict = style.red(findings.verdict == Verdict::ambiguous ? "ambiguous" : "unknown");
  }
  std::string text =
      fmt::format("{} {}\n  {}, {}\n", style.bold(printable(checked.source.name()) + ':'), verdict,
                  counted(checked.specification.grammar.written_rule_count(), "rule"),
                  counted(findings.parser.table.automaton.size(), "state"));
  if (!findings.conflicts.empty()) {
    text += fmt::format("  LALR(1) has {}: {}\n", counted(findings.conflicts.size(), "conflict"),
                        tally(checked));
  }
  const lr::ConflictCounts left = lr::count_conflicts(findings.parser.open_conflicts);
  if (left.any()) {
    text += fmt::format("  {} leaves {} to {}{}\n",
                        findings.construction ? lr::name_of(*findings.construction) : "the parser",
                        describe(left), findings.parser.forks ? "forks" : "yacc's defaults",
                        findings.parser.conflicts_are_expected ? ", as %expect promises"
                        : findings.forks_are_expected          ? ", and %expect matches"
                                                               : "");
  }
  if (checked.overlaps != nullptr) text += summarise_overlaps(*checked.overlaps);
  if (checked.effort.is_interrupted()) text += "  interrupted: this is what is known so far\n";
  return text;
}

std::string describe_validation(const tables::Validation& validation, bool has_deciders) {
  if (!validation.fault.empty())
    return "  the tables are wrong, which is a bug in takin: " + validation.fault + '\n';
  std::string text = "  validated: the tables are safe";
  text += validation.incomplete_cells == 0
              ? " and complete"
              : fmt::format("; resolved conflicts leave {} incomplete",
                            counted(validation.incomplete_cells, "cell"));
  if (validation.unchecked_decisions > 0) {
    text +=
        fmt::format("; {} too large to check", counted(validation.unchecked_decisions, "decider"));
  } else if (has_deciders) {
    text += "; every decider picks the right action";
  }
  return text + '\n';
}

}  // namespace

std::string describe(lr::ConflictCounts counts) {
  std::vector<std::string> parts;
  if (counts.shift_reduce > 0) {
    parts.push_back(counted(counts.shift_reduce, "shift/reduce conflict"));
  }
  if (counts.reduce_reduce > 0) {
    parts.push_back(counted(counts.reduce_reduce, "reduce/reduce conflict"));
  }
  return listed(parts, "and");
}

std::string findings_text(const Checked& checked, const Style& style) {
  std::string text;
  for (const Diagnostic& explanation : explain_all(checked)) {
    text += render(explanation, checked.source, style) + '\n';
  }
  if (checked.overlaps != nullptr) {
    for (const Diagnostic& note :
         explain_overlaps(checked.specification.grammar, *checked.overlaps))
      text += render(note, checked.source, style) + '\n';
  }
  return text + summary(checked, style) +
         (checked.validation ? describe_validation(*checked.validation,
                                                   !checked.findings.parser.table.deciders.empty())
                             : "");
}

}  // namespace takin::render
