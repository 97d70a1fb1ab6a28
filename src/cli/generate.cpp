#include "cli/commands.h"
#include "cli/output.h"
#include "cli/reports.h"
#include "cli/skeletons.h"

namespace takin::cli {

Status generate(const CommonOptions& common, const GenerateOptions&) {
  const GrammarFile file = load_grammar(common.grammar, common.overrides, common.console);
  require_supported(file, common.console);
  Diagnostics diagnostics;
  const OutputNames names = output_names(common.grammar, file.settings(), {}, diagnostics);
  const bool is_glr = asks_for_glr(file.settings());
  const analysis::ParserTable parser = is_glr
                                           ? table_in_place_of_glr(file, common.effort, diagnostics)
                                           : choose_table(file, common.effort);
  report_on_table(common, file, parser, {}, names, diagnostics);
  if (parser.has_surprises()) {
    common.console.print(diagnostics, file.source);
    return is_glr ? Status::no : refuse_conflicts(file, parser, common.console);
  }
  const plan::ParserPlan plan = plan_parser(file, parser, diagnostics);
  print_or_stop(diagnostics, file.source, common.console);
  write_parser(file, names.parser, plan);
  return Status::yes;
}

}  // namespace takin::cli
