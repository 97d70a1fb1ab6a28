#include "apps/cli/commands.h"
#include "apps/cli/files.h"
#include "apps/cli/output.h"
#include "apps/cli/reports.h"
#include "apps/cli/skeletons.h"
#include "backend/tree/tree_header.h"
#include "front/lowering/variables.h"
#include "tools/covers/list_names.h"

namespace takin::cli {

namespace {

GrammarFile load_for_generating(const CommonOptions& common) {
  GrammarFile file = load_grammar(common.grammar, common.overrides, common.console);
  // Code that is written for the functions keeps them under `--lang c++`.
  Settings& settings = file.specification.semantics.settings;
  if (settings.language.is_forced() && !settings.skeleton.is_given()) {
    const backend::Features features(file.specification, backend::Engine::bottom_up);
    if (features.mentions("yyparse") || features.mentions("yyerror"))
      front::set_option({"%skeleton", "yacc.c"}, settings);
  }
  // A build system must get the files that it asked for.
  for (const Definition& flag : common.overrides) {
    if (flag.name == "%output" || flag.name == "%header") front::set_option(flag, settings);
  }
  return file;
}

covers::LlCover cover_for_descent(const Grammar& grammar, std::optional<std::size_t> k,
                                  const Effort& effort) {
  constexpr std::size_t most_tried = 3;
  if (const auto rules = grammar.uses_of(error_token); !rules.empty()) {
    throw covers::Impossible("recovery by `error` rules needs a bottom-up parser", {rules[0]},
                             "leave these rules out: a top-down parser stops at the first error");
  }
  if (k) return to_ll_cover_within(grammar, *k, covers::Selection::by_lookahead, effort);
  // If more tokens do not help either, the clearest reason is the first that is no conflict.
  std::exception_ptr reason;
  bool is_conflict = true;
  for (std::size_t tokens = 1; tokens <= most_tried; ++tokens) {
    try {
      return to_ll_cover(grammar, tokens, covers::Selection::by_lookahead, effort);
    } catch (const covers::Conflicting&) {
      if (!reason) reason = std::current_exception();
    } catch (const covers::Impossible&) {
      if (std::exchange(is_conflict, false)) reason = std::current_exception();
    } catch (const LimitExceeded&) {
      if (!reason) throw;
      break;
    }
  }
  std::rethrow_exception(reason);
}

Status generate_top_down(const CommonOptions& common, const GenerateOptions& options,
                         const GrammarFile& file) {
  require_context_free(file, "--top-down", common.console);
  require_supported(file, backend::Engine::top_down, common.console);
  Diagnostics diagnostics;
  const OutputNames names = output_names(common.grammar, file.settings(), {}, diagnostics);
  print_or_stop(diagnostics, file.source, common.console);
  try {
    const covers::LlCover cover =
        cover_for_descent(covers::with_named_lists(file.grammar()), options.k, {common.effort});
    write_files(backend::generate(file.specification, file.source, cover, names.parser));
  } catch (const covers::Impossible& reason) {
    return refuse_cover(file, "the grammar has no top-down parser", reason, common.console);
  }
  return Status::yes;
}

}  // namespace

Status generate(const CommonOptions& common, const GenerateOptions& options) {
  const GrammarFile file = load_for_generating(common);
  if (options.top_down) return generate_top_down(common, options, file);
  require_supported(file, backend::Engine::bottom_up, common.console);
  Diagnostics diagnostics;
  OutputNames names = output_names(common.grammar, file.settings(), {}, diagnostics);
  const bool builds_trees = backend::builds_trees(file.specification);
  if (builds_trees) backend::check_tree_settings(file.specification, diagnostics);
  if (builds_trees && names.parser.header.empty() && !file.settings().output.is_given()) {
    std::string& name = names.parser.implementation;
    name = name.substr(0, name.rfind(".tab")) + ".hpp";
  }
  const bool is_glr = file.settings().glr.value;
  const analysis::ParserTable parser = is_glr
                                           ? table_in_place_of_glr(file, common.effort, diagnostics)
                                           : choose_table(file, common.effort);
  report_on_table(common, file, parser, {}, names, diagnostics);
  if (parser.has_surprises()) {
    common.console.print(diagnostics, file.source);
    return is_glr ? Status::no : refuse_conflicts(file, parser, common.console);
  }
  const tables::ParserPlan plan = plan_parser(file, parser, diagnostics);
  print_or_stop(diagnostics, file.source, common.console);
  if (builds_trees) {
    write_files(backend::generate_tree_header(file.specification, file.source, plan, names.parser));
  } else {
    write_parser(file, names.parser, plan);
  }
  return Status::yes;
}

}  // namespace takin::cli
