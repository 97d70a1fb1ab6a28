#include <filesystem>

#include "apps/cli/commands.h"
#include "apps/cli/grammar_file.h"
#include "apps/cli/graphviz.h"
#include "apps/cli/output.h"
#include "apps/cli/watcher.h"
#include "library/page.h"

namespace takin::cli {
namespace {

std::string page_name(const std::string& grammar, const std::string& chosen) {
  if (!chosen.empty()) return chosen;
  if (grammar == "-") return "-";
  return std::filesystem::path(grammar).filename().replace_extension("html");
}

}  // namespace

Status write_report(const CommonOptions& common, const ReportOptions& options) {
  const std::string name = page_name(common.grammar, options.output);
  const GrammarFile file = load_grammar(common.grammar, common.overrides, common.console);
  const OutputGuard guard(common.grammar, file.imports);
  guard.check({&name, 1});

  Diagnostics warnings;
  const page::Graphviz graphviz = [&](const std::string& dot) {
    return options.shuns_graphviz ? std::nullopt : run_graphviz(dot, warnings);
  };
  const backend::GeneratedFile page{
      name, library::make_page(file, options.k, graphviz, Watcher(common.effort, false).options(),
                               warnings)};
  print_or_stop(warnings, file.source, common.console);
  guard.write({&page, 1});
  return Status::yes;
}

}  // namespace takin::cli
