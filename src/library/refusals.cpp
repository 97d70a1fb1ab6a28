#include "library/refusals.h"

#include <fmt/core.h>

#include "grammar/as_written.h"
#include "render/findings/findings.h"

namespace takin::library {

void refuse_conflicts(const GrammarFile& file, const analysis::ParserTable& parser,
                      Diagnostics& diagnostics) {
  diagnostics
      .error(file.grammar()[parser.open_conflicts.front().rules.front()].span,
             render::describe(lr::count_conflicts(parser.open_conflicts)) + " left")
      .help("`takin check` explains each conflict, and says how to fix it");
}

void refuse_cover(const GrammarFile& file, std::string_view heading,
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
}

}  // namespace takin::library
