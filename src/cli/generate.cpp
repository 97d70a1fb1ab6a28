#include "cli/commands.h"
#include "cli/output.h"
#include "report/findings.h"

namespace takin::cli {

Status generate(const CommonOptions& common) {
  const GrammarFile file = load_grammar(common.grammar, common.overrides, common.console);
  require_supported(file, common.console);
  const analysis::Findings findings = analysis::analyse(file.specification);
  Diagnostics diagnostics;
  const lr::ConflictCounts left = lr::count_conflicts(findings.table().conflicts);
  if (left.any() && !findings.conflicts_are_expected) {
    diagnostics
        .error(file.grammar()[findings.table().conflicts.front().rules.front()].span,
               report::describe(left) + " left")
        .help("`takin check` explains them; %expect accepts yacc's defaults for them");
    common.console.print(diagnostics, file.source);
    return Status::no;
  }
  const plan::ParserPlan plan = plan_parser(file, findings.table(), diagnostics);
  print_or_stop(diagnostics, file.source, common.console);
  write_parser(file, common.grammar, plan);
  return Status::yes;
}

}  // namespace takin::cli
