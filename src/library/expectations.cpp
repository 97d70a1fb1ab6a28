#include "library/expectations.h"

#include <fmt/core.h>

#include "base/text.h"
#include "library/refusals.h"

namespace takin::library {
namespace {

// Returns whether any count is promised. Either %expect makes both counts exact.
bool check_promise(ExpectedConflicts expected, lr::ConflictCounts found, std::string_view scope,
                   bool is_glr, Diagnostics& diagnostics) {
  if (expected.reduce_reduce && !is_glr) {
    diagnostics.warn(Warning::other, expected.span, "%expect-rr applies only to GLR parsers");
    expected.reduce_reduce.reset();
  }
  if (!expected.shift_reduce && !expected.reduce_reduce) return false;
  const auto compare = [&](std::string_view kind, std::size_t count, std::size_t promised) {
    if (count == promised) return;
    diagnostics.error(expected.span, fmt::format("{} conflicts{}: {} found, {} expected", kind,
                                                 scope, count, promised));
  };
  compare("shift/reduce", found.shift_reduce, expected.shift_reduce.value_or(0));
  compare("reduce/reduce", found.reduce_reduce, expected.reduce_reduce.value_or(0));
  return true;
}

}  // namespace

void check_expectations(const Specification& specification, std::span<const lr::Cell> conflicts,
                        const analysis::ParserTable& parser, Diagnostics& diagnostics) {
  const Semantics& semantics = specification.semantics;
  const bool is_glr = semantics.settings.glr.value;
  const auto by_rule = analysis::conflicts_by_rule(semantics, conflicts);
  for (const RuleId rule : by_rule.ids()) {
    const ExpectedConflicts& expected = semantics.rules[rule].expected;
    if (!expected.span.known()) continue;
    check_promise(expected, by_rule[rule], fmt::format(" for rule {}", raw(rule)), is_glr,
                  diagnostics);
  }
  // What rules promise still counts towards the total.
  const lr::ConflictCounts total = lr::count_conflicts(conflicts);
  if (check_promise(semantics.expected, total, "", is_glr, diagnostics) ||
      parser.open_conflicts.empty())
    return;
  const auto warn = [&](Warning category, std::size_t count, std::string_view noun) {
    if (count == 0) return;
    Diagnostic& warning = diagnostics.warn(
        category, {}, (parser.possible_conflicts.empty() ? "" : "up to ") + counted(count, noun));
    note_possible_conflicts(parser, warning)
        .help(specification.grammar.is_context_free()
                  ? "-Wcounterexamples and `takin check` explain them"
                  : "`takin check` explains them");
  };
  warn(Warning::conflicts_sr, total.shift_reduce, "shift/reduce conflict");
  warn(Warning::conflicts_rr, total.reduce_reduce, "reduce/reduce conflict");
}

}  // namespace takin::library
