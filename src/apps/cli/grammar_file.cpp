#include "apps/cli/grammar_file.h"

#include "apps/cli/files.h"
#include "apps/cli/watcher.h"

namespace takin::cli {

void print_or_stop(const Diagnostics& diagnostics, const Source& source, const Console& console) {
  if (!console.print(diagnostics, source)) return;
  if (std::ranges::any_of(diagnostics.all(), &Diagnostic::is_unmet_require)) throw UnmetRequire();
  throw Trouble("");
}

analysis::ParserTable choose_table(const GrammarFile& file, int effort) {
  return analysis::choose_table(file.specification, Watcher(effort, false).options());
}

GrammarFile load_grammar(Source source, const front::Overrides& overrides, const Console& console,
                         std::optional<front::Notation> notation) {
  Diagnostics diagnostics;
  std::optional<GrammarFile> file =
      library::read_grammar_file(source, overrides, diagnostics, notation);
  print_or_stop(diagnostics, source, console);
  return std::move(file).value();
}

GrammarFile load_grammar(const std::string& path, const front::Overrides& overrides,
                         const Console& console, std::optional<front::Notation> notation) {
  return load_grammar(read_source(path), overrides, console, notation);
}

void require_context_free(const GrammarFile& file, std::string_view feature,
                          const Console& console) {
  Diagnostics diagnostics;
  library::require_context_free(file, feature, diagnostics);
  print_or_stop(diagnostics, file.source, console);
}

}  // namespace takin::cli
