#include <filesystem>

#include "apps/cli/commands.h"
#include "apps/cli/files.h"
#include "apps/cli/grammar_file.h"
#include "apps/cli/graphviz.h"
#include "apps/cli/watcher.h"
#include "render/page/page.h"
#include "tools/fixes/trial.h"

namespace takin::cli {
namespace {

std::string page_name(const std::string& grammar, const std::string& chosen) {
  if (!chosen.empty()) return chosen;
  if (grammar == "-") return "-";
  return std::filesystem::path(grammar).filename().replace_extension("html");
}

std::string context_free_page(const CommonOptions& common, std::size_t k, const GrammarFile& file,
                              const page::Graphviz& graphviz, Diagnostics& warnings) {
  const Watcher watcher(common.effort, false);
  const analysis::SearchOptions& search = watcher.options();
  const analysis::Findings findings = analysis::analyse(file.specification, search);
  std::vector<fixes::Problem> problems = fixes::group_conflicts(file.grammar(), findings);
  find_fixes({file.source, file.notation, common.overrides, file.specification}, findings, problems,
             search);
  return page::make_page({file.source, file.specification, findings, problems, search.effort},
                         covers::classify(file.specification, k, search, &findings),
                         plan_parser(file, findings.parser, warnings), graphviz);
}

std::string unrestricted_page(const CommonOptions& common, const GrammarFile& file,
                              const page::Graphviz& graphviz, Diagnostics& warnings) {
  const auto findings = analysis::analyse_unrestricted(file.specification, {common.effort});
  return page::make_page(file.specification, {file.source, file.grammar(), findings},
                         plan_parser(file, findings.parser, warnings), graphviz);
}

}  // namespace

Status write_report(const CommonOptions& common, const ReportOptions& options) {
  const std::string name = page_name(common.grammar, options.output);
  const GrammarFile file = load_grammar(common.grammar, common.overrides, common.console);
  if (is_same_file(name, common.grammar)) throw Trouble("the page would overwrite the grammar");

  Diagnostics warnings;
  const page::Graphviz graphviz = [&](const std::string& dot) {
    return options.shuns_graphviz ? std::nullopt : run_graphviz(dot, warnings);
  };
  const backend::GeneratedFile page{
      name, file.grammar().is_context_free()
                ? context_free_page(common, options.k, file, graphviz, warnings)
                : unrestricted_page(common, file, graphviz, warnings)};
  print_or_stop(warnings, file.source, common.console);
  write_files({&page, 1});
  return Status::yes;
}

}  // namespace takin::cli
