#include <iostream>

#include "cli/commands.h"
#include "cli/files.h"
#include "cli/grammar_file.h"
#include "report/findings.h"
#include "report/parse_output.h"

namespace takin::cli {
namespace {

void print_parse(const std::string& format, const Grammar& grammar, const Sentence& input,
                 const run::Run& run) {
  if (format == "trace") return report::print_trace(std::cout, grammar, input, run);
  if (run.outcome != run::Run::Outcome::accepted) return;
  if (format == "rules") return report::print_rules(std::cout, run.reductions());
  const run::Tree tree = run::build_tree(grammar, input, run);
  if (format == "json") return report::print_tree_json(std::cout, grammar, tree);
  if (format == "dot") return report::print_tree_dot(std::cout, grammar, tree);
  report::print_tree(std::cout, grammar, tree);
}

}  // namespace

Status parse(const CommonOptions& common, const ParseOptions& options) {
  if (common.grammar == "-" && options.input == "-") {
    throw Trouble("the grammar and the input cannot both be standard input");
  }
  const GrammarFile file = load_grammar(common.grammar, common.overrides, common.console);
  const Source source = read_source(options.input);
  const analysis::Findings findings = analysis::analyse(file.specification);
  Diagnostics warnings;
  const plan::ParserPlan plan = plan_parser(file, findings.table(), warnings);
  const lr::ConflictCounts left = lr::count_conflicts(findings.table().conflicts);
  if (left.any() && !findings.conflicts_are_expected) {
    warnings
        .warn(left.shift_reduce > 0 ? Warning::conflicts_sr : Warning::conflicts_rr, {},
              report::describe(left) + " resolved by yacc's defaults")
        .help("`takin check` explains them");
  }
  print_or_stop(warnings, file.source, common.console);

  Diagnostics errors;
  if (const auto input = run::read_tokens(file.grammar(), source, errors)) {
    const run::Run run = run::parse(file.grammar(), plan, input->tokens);
    print_parse(options.format, file.grammar(), input->tokens, run);
    report::explain_rejection(file.grammar(), *input, run, errors);
  }
  return common.console.print(errors, source) ? Status::no : Status::yes;
}

}  // namespace takin::cli
