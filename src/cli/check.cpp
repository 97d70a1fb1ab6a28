#include <unistd.h>

#include <iostream>

#include "cli/commands.h"
#include "cli/grammar_file.h"
#include "grammar/useless.h"
#include "grammar/words.h"
#include "report/findings.h"
#include "support/text.h"

namespace takin::cli {
namespace {

// A lexer can need tokens that no rule does, so they get one warning in all.
void warn_of_unused_tokens(const Grammar& grammar, Diagnostics& diagnostics) {
  const std::vector<SymbolId> unused = unused_tokens(grammar);
  if (unused.empty()) return;
  diagnostics.warn(
      Warning::other, grammar[unused.front()].span,
      counted(unused.size(), "token") + " unused in grammar: " + show_symbols(grammar, unused));
}

}  // namespace

Status check(const CommonOptions& common, const CheckOptions& options) {
  const GrammarFile file = load_grammar(common.grammar, common.overrides, common.console);
  const analysis::Findings findings = analysis::analyse(file.specification);
  Diagnostics diagnostics;
  warn_of_unused_tokens(file.grammar(), diagnostics);
  std::ignore = plan_parser(file, findings.table(), diagnostics);
  const bool has_errors = common.console.print(diagnostics, file.source);

  std::cout << (options.json ? report::findings_json(file.grammar(), findings)
                             : report::findings_text(file.grammar(), file.source, findings,
                                                     common.console.style(STDOUT_FILENO)));
  if (has_errors) return Status::trouble;
  const bool passes =
      findings.verdict == analysis::Verdict::deterministic || findings.conflicts_are_expected;
  return passes ? Status::yes : Status::no;
}

}  // namespace takin::cli
