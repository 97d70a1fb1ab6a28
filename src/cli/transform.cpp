#include "cli/commands.h"
#include "cli/files.h"
#include "cli/grammar_file.h"
#include "report/transformed.h"
#include "support/text.h"
#include "transform/partition_lines.h"

namespace takin::cli {
namespace {

// As asked, or else by the output's extension, or else as the input.
report::GrammarFormat format_for(const TransformOptions& options, syntax::Notation input) {
  const auto asks_for = [&](const std::string& name) {
    return options.format.empty() ? options.output.ends_with('.' + name) : options.format == name;
  };
  if (asks_for("json")) return report::GrammarFormat::json;
  const bool is_bnf = asks_for("bnf") || (!asks_for("y") && input == syntax::Notation::bnf);
  return is_bnf ? report::GrammarFormat::bnf : report::GrammarFormat::bison;
}

std::string transformed(const GrammarFile& file, const plan::ParserPlan& plan,
                        const TransformOptions& options) {
  const Grammar& grammar = file.grammar();
  const report::GrammarFormat format = format_for(options, file.notation);
  if (!plan.deciders.brackets.empty()) {
    throw transform::Impossible("its lookahead counts brackets, which no finite machine can do");
  }
  if (options.target == "partition") {
    return write_partition(grammar, transform::to_partition(file.specification, plan), format);
  }
  return write_labelled(grammar, transform::to_labelled_lr0(grammar, plan.deciders), format);
}

}  // namespace

Status transform(const CommonOptions& common, const TransformOptions& options) {
  if (options.target != "lr0" && options.target != "partition") {
    throw Trouble("--to " + printable(options.target) +
                  " is not supported yet; lr0 and partition are");
  }
  if (is_same_file(common.grammar, options.output)) {
    throw Trouble("refusing to overwrite the input file " + printable(common.grammar));
  }
  const GrammarFile file = load_grammar(common.grammar, common.overrides, common.console);
  const analysis::ParserTable parser = choose_table(file, common.effort);
  if (!parser.open_conflicts.empty()) return refuse_conflicts(file, parser, common.console);
  Diagnostics diagnostics;
  const plan::ParserPlan plan = plan_parser(file, parser, diagnostics);
  try {
    write_files(
        std::vector<emit::GeneratedFile>{{options.output, transformed(file, plan, options)}});
  } catch (const transform::Impossible& reason) {
    diagnostics.error({}, "the grammar has no such form: " + std::string(reason.what()));
  }
  return common.console.print(diagnostics, file.source) ? Status::no : Status::yes;
}

}  // namespace takin::cli
