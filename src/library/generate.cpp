#include "library/generate.h"

#include <filesystem>

#include "backend/code/features.h"
#include "backend/tree/tree_header.h"
#include "base/memory.h"
#include "front/lowering/variables.h"
#include "library/expectations.h"
#include "library/refusals.h"
#include "library/skeletons.h"
#include "library/table_reports.h"
#include "library/top_down.h"

namespace takin::library {
namespace {

// Directives override most flags, as in Bison. This lets the flags of these names win.
void prefer_flags(GrammarFile& file, std::initializer_list<std::string_view> names) {
  for (const Definition& flag : file.overrides) {
    if (std::ranges::count(names, flag.name) == 0) continue;
    front::set_option(flag, file.specification.semantics.settings);
  }
}

// False, with errors, if the grammar or the flags ask for what generated parsers cannot do.
bool is_supported(const GrammarFile& file, backend::Engine engine, const OutputNames& names,
                  Diagnostics& diagnostics, bool builds_trees = false) {
  if (!builds_trees) check_skeleton(file.settings(), diagnostics);
  if (!builds_trees && file.settings().tree.value) {
    diagnostics.error(file.settings().tree.span(),
                      "%define api.tree applies only to `takin generate`, without --top-down");
  }
  if (!diagnostics.has_errors()) check_settings(file.specification, engine, diagnostics);
  if (diagnostics.has_errors()) return false;
  return (names.report.empty() && names.graph.empty() && names.xml.empty()) ||
         require_context_free(file, "a report of states", diagnostics);
}

// The empty files that stand in for those of older Bisons give way to a parser of their name.
std::vector<backend::GeneratedFile> without_shadowed_stubs(
    std::vector<backend::GeneratedFile> files, const backend::FileNames& names) {
  namespace fs = std::filesystem;
  for (const fs::path name : {names.header, names.implementation}) {
    if (name.filename() != "stack.hh" && name.filename() != "position.hh") continue;
    const auto is_named = [&](const backend::GeneratedFile& file) {
      return fs::path(file.name).lexically_normal() == name.lexically_normal();
    };
    // Stubs come first.
    if (std::ranges::count_if(files, is_named) > 1)
      files.erase(std::ranges::find_if(files, is_named));
  }
  return files;
}

template <class Plan>
std::vector<backend::GeneratedFile> parser_files(const GrammarFile& file, const Plan& plan,
                                                 const backend::FileNames& names,
                                                 Diagnostics& diagnostics) {
  return without_shadowed_stubs(
      backend::generate(file.specification, file.source, plan, names, diagnostics), names);
}

Generated generate_top_down(const GrammarFile& file, std::optional<std::size_t> k,
                            const OutputNames& names, const analysis::SearchOptions& search,
                            Diagnostics& diagnostics) {
  if (!require_context_free(file, "--top-down", diagnostics) ||
      !require_one_start(file, "--top-down", diagnostics) ||
      !is_supported(file, backend::Engine::top_down, names, diagnostics)) {
    return {};
  }
  try {
    const auto procedures = top_down_procedures(file, k, search, diagnostics);
    if (!procedures) return {};
    return {.parser = parser_files(file, *procedures, names.parser, diagnostics)};
  } catch (const covers::Impossible& reason) {
    refuse_cover(file, "the grammar has no top-down parser", reason, diagnostics);
    return {.is_refused = true};
  }
}

analysis::ParserTable table_as_bison(const GrammarFile& file, const analysis::SearchOptions& search,
                                     Diagnostics& diagnostics) {
  const bool is_glr = file.settings().glr.value;
  const bool asks_for_more =
      file.settings().lr_type.is_given() || !file.specification.partition.empty();
  analysis::ParserTable parser = !file.grammar().is_context_free() || (asks_for_more && !is_glr)
                                     ? analysis::choose_table(file.specification, search)
                                     : bisons_table(file);
  const std::vector<lr::Cell> conflicts = parser.open_conflicts;
  if (is_glr) parser = table_for_glr(file, search, diagnostics);
  check_expectations(file.specification, conflicts, parser, diagnostics);
  return parser;
}

tables::ParserPlan plan_for_actions(const GrammarFile& file, const analysis::ParserTable& parser,
                                    Diagnostics& diagnostics) {
  tables::ParserPlan plan = plan_parser(file, parser, diagnostics);
  if (plan.deciders.has_forks()) backend::check_forking(file.specification, diagnostics);
  return plan;
}

}  // namespace

void prepare_to_generate(GrammarFile& file) {
  // Code that is written for the functions keeps them under `--lang c++`.
  Settings& settings = file.specification.semantics.settings;
  if (settings.tree.value) {
    if (!settings.language.is_given()) settings.language.value = Settings::Language::cxx;
  } else if (settings.language.is_forced() && !settings.skeleton.is_given()) {
    const backend::Features features(file.specification, backend::Engine::bottom_up);
    if (features.mentions("yyparse") || features.mentions("yyerror")) {
      front::set_option({"%skeleton", "yacc.c"}, settings);
    }
  }
  // A build system must get the files that it asked for.
  prefer_flags(file, {"%output", "%header"});
}

OutputNames output_names(const std::string& grammar_path, const GrammarFile& file,
                         const GenerateRequest& request) {
  OutputNames names = output_names(grammar_path, file.settings(), request.reports);
  if (!request.top_down && names.parser.header.empty() && !file.settings().output.is_given() &&
      backend::builds_trees(file.specification)) {
    std::string& name = names.parser.implementation;
    name = name.substr(0, name.rfind(".tab")) + ".hpp";
  }
  return names;
}

Generated generate(const GrammarFile& file, const GenerateRequest& request,
                   const OutputNames& names, const analysis::SearchOptions& search,
                   Diagnostics& diagnostics) {
  if (request.top_down) return generate_top_down(file, request.k, names, search, diagnostics);
  const bool builds_trees = backend::builds_trees(file.specification);
  if (!is_supported(file, backend::Engine::bottom_up, names, diagnostics, builds_trees)) return {};
  if (builds_trees) backend::check_tree_settings(file.specification, diagnostics);
  if (diagnostics.has_errors()) return {};
  if (!builds_trees && backend::suits_trees(file.specification)) {
    diagnostics.add({Severity::note, file.grammar()[file.grammar().first_unrestricted_rule()].span,
                     "writing Bison's class: with unrestricted rules, a header that builds trees "
                     "needs %define api.tree"});
  }
  const bool is_glr = file.settings().glr.value && !builds_trees;
  const analysis::ParserTable parser = is_glr ? table_for_glr(file, search, diagnostics)
                                              : analysis::choose_table(file.specification, search);
  Generated generated{report_on_table(file, parser, request.reports, names, search, diagnostics)};
  if (parser.has_surprises() && !(parser.forks && file.grammar().is_context_free())) {
    if (!is_glr) refuse_conflicts(file, parser, diagnostics);
    generated.is_refused = true;
    return generated;
  }
  const tables::ParserPlan plan =
      (builds_trees ? plan_parser : plan_for_actions)(file, parser, diagnostics);
  if (diagnostics.has_errors()) return generated;
  generated.parser = builds_trees ? backend::generate_tree_header(file.specification, file.source,
                                                                  plan, names.parser)
                                  : parser_files(file, plan, names.parser, diagnostics);
  return generated;
}

void prepare_as_bison(GrammarFile& file, bool is_posixly_correct) {
  prefer_flags(file, {"%language", "%skeleton"});
  Settings& settings = file.specification.semantics.settings;
  settings.posix = settings.yacc.value && is_posixly_correct;
}

Generated generate_as_bison(const GrammarFile& file, const ReportRequest& reports,
                            const OutputNames& names, const analysis::SearchOptions& search,
                            Diagnostics& diagnostics) {
  if (!is_supported(file, backend::Engine::bottom_up, names, diagnostics)) return {};
  std::optional parser = table_as_bison(file, search, diagnostics);
  Generated generated{report_on_table(file, *parser, reports, names, search, diagnostics)};
  const tables::ParserPlan plan = plan_for_actions(file, *parser, diagnostics);
  if (diagnostics.has_errors() || names.parser.implementation.empty()) return generated;
  // The automaton is the largest thing in memory.
  parser.reset();
  return_free_memory();
  generated.parser = parser_files(file, plan, names.parser, diagnostics);
  return generated;
}

}  // namespace takin::library
