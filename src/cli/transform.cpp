#include "analysis/unrestricted_findings.h"
#include "cli/commands.h"
#include "cli/files.h"
#include "cli/grammar_file.h"
#include "report/findings.h"
#include "report/rewritten_source.h"
#include "report/transformed.h"
#include "support/text.h"
#include "transform/context_rules.h"
#include "transform/list_names.h"
#include "transform/ll_cover.h"
#include "transform/lr_cover.h"
#include "transform/partition_lines.h"

namespace takin::cli {
namespace {

using report::GrammarFormat;

// As asked, or else by the output's extension, or else as the input.
GrammarFormat format_for(const TransformOptions& options, syntax::Notation input) {
  const auto asks_for = [&](const std::string& name) {
    return options.format.empty() ? options.output.ends_with('.' + name) : options.format == name;
  };
  if (asks_for("json")) return GrammarFormat::json;
  const bool is_bnf = asks_for("bnf") || (!asks_for("y") && input == syntax::Notation::bnf);
  return is_bnf ? GrammarFormat::bnf : GrammarFormat::bison;
}

void write_result(const TransformOptions& options, std::string text) {
  write_files(std::vector<emit::GeneratedFile>{{options.output, std::move(text)}});
}

Status write_lookahead(const CommonOptions& common, const TransformOptions& options,
                       const GrammarFile& file) {
  const analysis::ParserTable parser = choose_table(file, common.effort);
  if (parser.has_surprises()) return refuse_conflicts(file, parser, common.console);
  if (!parser.open_conflicts.empty()) {
    throw transform::Conflicting(
        "it has " + report::describe(lr::count_conflicts(parser.open_conflicts)),
        parser.open_conflicts.front().rules);
  }
  Diagnostics diagnostics;
  const plan::ParserPlan plan = plan_parser(file, parser, diagnostics);
  if (common.console.print(diagnostics, file.source)) return Status::no;
  if (!plan.deciders.brackets.empty()) {
    throw transform::Impossible("its lookahead counts brackets, which no finite machine can do");
  }
  const Grammar& grammar = file.grammar();
  const GrammarFormat format = format_for(options, file.notation);
  write_result(
      options,
      options.target == "partition"
          ? write_partition(grammar, transform::to_partition(file.specification, plan), format)
          : write_labelled(grammar, transform::to_labelled_lr0(grammar, plan.deciders), format));
  return Status::yes;
}

transform::Cover make_cover(const Grammar& grammar, const TransformOptions& options,
                            const Effort& effort) {
  const std::size_t k = options.k.value_or(1);
  if (options.target == "colored") return transform::to_coloured(grammar, k, effort);
  if (options.target == "unrestricted")
    return transform::to_unrestricted(grammar, options.k, effort);
  if (options.target == "ll")
    return to_ll_cover_within(grammar, k, transform::Selection::by_context, effort).cover;
  return transform::to_lr_cover(
      grammar, options.target == "slr" ? classes::Class::slr : classes::Class::lalr, k, effort);
}

std::string cover_text(const GrammarFile& file, const transform::Cover& cover,
                       const TransformOptions& options, const Effort& effort,
                       Diagnostics& diagnostics) {
  const GrammarFormat format = format_for(options, file.notation);
  if (format == GrammarFormat::json || file.notation == syntax::Notation::bnf ||
      options.target == "ll") {
    return write_cover(cover, format);
  }
  if (format == GrammarFormat::bison) {
    for (const RuleId rule : file.grammar().rules()) {
      if (!file.specification.semantics.rules[rule].expansion.is_ebnf) continue;
      throw transform::Impossible("a rule with EBNF cannot be rewritten in place", {rule},
                                  "use --format bnf or json, or write the rule without EBNF");
    }
    return report::edit_into_cover(file.source, file.specification, cover, diagnostics);
  }
  Meter meter(effort.budget(300'000'000), "the test of precedence");
  if (auto cell = classes::Membership(file.grammar(), meter).needed_precedence()) {
    throw transform::Impossible("it needs precedence, which .bnf lacks: " + cell->reason,
                                cell->rules, "use --format y");
  }
  return write_cover(cover, format);
}

// Harris's conversion does not always work.
Status check_conversion(const CommonOptions& common, const GrammarFile& file,
                        const Grammar& converted) {
  if (converted.is_context_free()) return Status::yes;
  const unrestricted::Bounds bounds =
      find_bounds(converted, unrestricted::DeadEnds::keep, {common.effort});
  const lr::Table table =
      make_table(converted, bounds.collection, bounds.upper, unrestricted::Method::lalr);
  if (table.conflicts.empty()) return Status::yes;
  Diagnostics diagnostics;
  diagnostics
      .error(converted[table.conflicts.front().rules.front()].span,
             "the converted grammar still has " +
                 report::describe(lr::count_conflicts(table.conflicts)))
      .help("it is written all the same, and `takin check` on it explains them");
  common.console.print(diagnostics, file.source);
  return Status::no;
}

}  // namespace

Status transform(const CommonOptions& common, const TransformOptions& options) {
  const bool is_lookahead = options.target == "lr0" || options.target == "partition";
  if (is_lookahead && options.k) throw Trouble("-k does not apply to --to " + options.target);
  if (is_same_file(common.grammar, options.output)) {
    throw Trouble("refusing to overwrite the input file " + printable(common.grammar));
  }
  const GrammarFile file = load_grammar(common.grammar, common.overrides, common.console);
  require_context_free(file, "transform", common.console);
  try {
    if (is_lookahead) return write_lookahead(common, options, file);
    const Effort effort{common.effort};
    const transform::Cover cover =
        make_cover(transform::with_named_lists(file.grammar()), options, effort);
    Diagnostics diagnostics;
    std::string text = cover_text(file, cover, options, effort, diagnostics);
    if (common.console.print(diagnostics, file.source)) return Status::no;
    write_result(options, std::move(text));
    return check_conversion(common, file, cover.grammar);
  } catch (const transform::Impossible& reason) {
    return refuse_cover(file, "the grammar has no such form", reason, common.console);
  }
}

}  // namespace takin::cli
