#include "library/classify.h"

#include <unistd.h>

#include <iostream>

#include "apps/cli/commands.h"
#include "apps/cli/grammar_file.h"
#include "apps/cli/watcher.h"
#include "render/classification/classification.h"

namespace takin::cli {

Status classify(const CommonOptions& common, const ClassifyOptions& options) {
  const GrammarFile file = load_grammar(common.grammar, common.overrides, common.console);
  Diagnostics diagnostics;
  const std::vector<covers::Classified> classes =
      library::classify(file, options.k, Watcher(common.effort, false).options(), diagnostics);
  print_or_stop(diagnostics, file.source, common.console);
  std::cout << (options.json
                    ? render::classification_json(classes)
                    : render::classification_text(classes, common.console.style(STDOUT_FILENO)));
  return Status::yes;
}

}  // namespace takin::cli
