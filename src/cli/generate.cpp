#include "cli/commands.h"
#include "cli/output.h"

namespace takin::cli {

Status generate(const CommonOptions& common) {
  const GrammarFile file = load_grammar(common.grammar, common.overrides, common.console);
  require_supported(file, common.console);
  const analysis::ParserTable parser = choose_table(file, common.effort);
  if (parser.has_surprises()) return refuse_conflicts(file, parser, common.console);
  Diagnostics diagnostics;
  const plan::ParserPlan plan = plan_parser(file, parser, diagnostics);
  print_or_stop(diagnostics, file.source, common.console);
  write_parser(file, common.grammar, plan);
  return Status::yes;
}

}  // namespace takin::cli
