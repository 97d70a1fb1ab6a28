#include "library/refusals.h"

#include <fmt/core.h>

#include "grammar/as_written.h"
#include "render/findings/findings.h"

namespace takin::library {

std::string describe_conflicts(const analysis::ParserTable& parser) {
  const lr::ConflictCounts all = lr::count_conflicts(parser.open_conflicts);
  const lr::ConflictCounts possible = lr::count_conflicts(parser.possible_conflicts);
  if (!possible.any()) return render::describe(all);
  if (possible == all) return "up to " + render::describe(all);
  return fmt::format("{}, and perhaps {} more,",
                     render::describe({all.shift_reduce - possible.shift_reduce,
                                       all.reduce_reduce - possible.reduce_reduce}),
                     possible.shift_reduce + possible.reduce_reduce);
}

Diagnostic& note_possible_conflicts(const analysis::ParserTable& parser, Diagnostic& diagnostic) {
  if (parser.possible_conflicts.empty()) return diagnostic;
  diagnostic.note({}, fmt::format("{} only possible: the lookahead sets are an upper bound",
                                  parser.possible_conflicts.size() == parser.open_conflicts.size()
                                      ? "these conflicts are"
                                      : "some conflicts are"));
  return parser.effort_may_help ? diagnostic.help("a higher --effort may sharpen them")
                                : diagnostic;
}

void refuse_conflicts(const GrammarFile& file, const analysis::ParserTable& parser,
                      Diagnostics& diagnostics) {
  Diagnostic& error =
      diagnostics.error(file.grammar()[parser.open_conflicts.front().rules.front()].span,
                        describe_conflicts(parser) + " left");
  note_possible_conflicts(parser, error)
      .help(file.grammar().is_context_free()
                ? "`takin check` explains each conflict, and says how to fix it"
                : "`takin check` explains each conflict");
}

Diagnostic& refuse_cover(const GrammarFile& file, std::string_view heading,
                         const covers::Impossible& reason, Diagnostics& diagnostics) {
  const Grammar& grammar = file.grammar();
  std::vector<RuleId> rules = reason.rules;
  sort_unique(rules);
  std::erase(rules, accept_rule);
  Diagnostic& error = diagnostics.error(rules.empty() ? Span() : grammar[rules[0]].span,
                                        fmt::format("{}: {}", heading, reason.what()));
  for (const RuleId rule : rules) {
    error.note(rule == rules[0] ? Span() : grammar[rule].span,
               fmt::format("rule {} takes part: {}", raw(rule),
                           show_as_written(file.specification, file.source, rule)));
  }
  if (const Span promise = analysis::promise_of_conflicts(file.specification.semantics);
      promise.known() && dynamic_cast<const covers::Conflicting*>(&reason) != nullptr) {
    error.note(promise,
               "%expect does not help: the result must keep every parse that the rules and their "
               "precedence allow, and yacc's defaults drop some");
  }
  if (!reason.help.empty()) error.help(reason.help);
  return error;
}

std::vector<lr::Cell> tell_of_kept_conflicts(const GrammarFile& file, const covers::Cover& cover,
                                             Diagnostics& diagnostics) {
  std::vector<lr::Cell> kept =
      lr::resolve(cover.grammar, lr::construct(cover.grammar, lr::Construction::lalr)).conflicts;
  if (kept.empty()) return kept;
  const RuleId first = cover.markers[kept.front().rules.front()].front().rule;
  diagnostics.add({Severity::note, file.grammar()[first].span,
                   "the cover keeps " + render::describe(lr::count_conflicts(kept))});
  return kept;
}

}  // namespace takin::library
