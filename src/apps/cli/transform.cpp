#include "analysis/unrestricted_findings.h"
#include "apps/cli/commands.h"
#include "apps/cli/files.h"
#include "apps/cli/grammar_file.h"
#include "base/text.h"
#include "render/findings/findings.h"
#include "render/grammars/rewritten_source.h"
#include "render/grammars/transformed.h"
#include "tools/covers/context_rules.h"
#include "tools/covers/list_names.h"
#include "tools/covers/ll_cover.h"
#include "tools/covers/lr_cover.h"
#include "tools/covers/partition_lines.h"

namespace takin::cli {
namespace {

using render::GrammarFormat;

// As asked, or else by the output's extension, or else as the input.
GrammarFormat format_for(const TransformOptions& options, front::Notation input) {
  const auto asks_for = [&](const std::string& name) {
    return options.format.empty() ? options.output.ends_with('.' + name) : options.format == name;
  };
  if (asks_for("json")) return GrammarFormat::json;
  const bool is_bnf = asks_for("bnf") || (!asks_for("y") && input == front::Notation::bnf);
  return is_bnf ? GrammarFormat::bnf : GrammarFormat::bison;
}

void write_result(const TransformOptions& options, std::string text) {
  write_files(std::vector<backend::GeneratedFile>{{options.output, std::move(text)}});
}

Status write_lookahead(const CommonOptions& common, const TransformOptions& options,
                       const GrammarFile& file) {
  const analysis::ParserTable parser = choose_table(file, common.effort);
  if (parser.has_surprises()) return refuse_conflicts(file, parser, common.console);
  if (!parser.open_conflicts.empty()) {
    throw covers::Conflicting(
        "it has " + render::describe(lr::count_conflicts(parser.open_conflicts)),
        parser.open_conflicts.front().rules);
  }
  Diagnostics diagnostics;
  const tables::ParserPlan plan = plan_parser(file, parser, diagnostics);
  if (common.console.print(diagnostics, file.source)) return Status::no;
  if (!plan.deciders.brackets.empty()) {
    throw covers::Impossible("its lookahead counts brackets, which no finite machine can do");
  }
  const Grammar& grammar = file.grammar();
  const GrammarFormat format = format_for(options, file.notation);
  write_result(
      options,
      options.target == "partition"
          ? write_partition(grammar, covers::to_partition(file.specification, plan), format)
          : write_labelled(grammar, covers::to_labelled_lr0(grammar, plan.deciders), format));
  return Status::yes;
}

covers::Cover make_cover(const Grammar& grammar, const TransformOptions& options,
                         const Effort& effort) {
  const std::size_t k = options.k.value_or(1);
  if (options.target == "colored") return covers::to_coloured(grammar, k, effort);
  if (options.target == "unrestricted") return covers::to_unrestricted(grammar, options.k, effort);
  if (options.target == "ll")
    return to_ll_cover_within(grammar, k, covers::Selection::by_context, effort).cover;
  return covers::to_lr_cover(
      grammar, options.target == "slr" ? classes::Class::slr : classes::Class::lalr, k, effort);
}

std::string cover_text(const GrammarFile& file, const covers::Cover& cover,
                       const TransformOptions& options, const Effort& effort,
                       Diagnostics& diagnostics) {
  const GrammarFormat format = format_for(options, file.notation);
  if (format == GrammarFormat::json || file.notation == front::Notation::bnf ||
      options.target == "ll") {
    return write_cover(cover, format);
  }
  if (format == GrammarFormat::bison) {
    for (const RuleId rule : file.grammar().rules()) {
      if (!file.specification.semantics.rules[rule].expansion.is_ebnf) continue;
      throw covers::Impossible("a rule with EBNF cannot be rewritten in place", {rule},
                               "use --format bnf or json, or write the rule without EBNF");
    }
    return render::edit_into_cover(file.source, file.specification, cover, diagnostics);
  }
  Meter meter(effort.budget(300'000'000), "the test of precedence");
  if (auto cell = classes::Membership(file.grammar(), meter).needed_precedence()) {
    throw covers::Impossible("it needs precedence, which .bnf lacks: " + cell->reason, cell->rules,
                             "use --format y");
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
                 render::describe(lr::count_conflicts(table.conflicts)))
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
    const covers::Cover cover =
        make_cover(covers::with_named_lists(file.grammar()), options, effort);
    Diagnostics diagnostics;
    std::string text = cover_text(file, cover, options, effort, diagnostics);
    if (common.console.print(diagnostics, file.source)) return Status::no;
    write_result(options, std::move(text));
    return check_conversion(common, file, cover.grammar);
  } catch (const covers::Impossible& reason) {
    return refuse_cover(file, "the grammar has no such form", reason, common.console);
  }
}

}  // namespace takin::cli
