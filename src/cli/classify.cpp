#include <unistd.h>

#include <iostream>

#include "cli/commands.h"
#include "cli/grammar_file.h"
#include "cli/watcher.h"
#include "report/classification.h"

namespace takin::cli {

Status classify(const CommonOptions& common, const ClassifyOptions& options) {
  const GrammarFile file = load_grammar(common.grammar, common.overrides, common.console);
  require_context_free(file, "classify", common.console);
  const std::vector<transform::Classified> classes =
      transform::classify(file.specification, options.k, Watcher(common.effort, false).options());
  std::cout << (options.json
                    ? report::classification_json(classes)
                    : report::classification_text(classes, common.console.style(STDOUT_FILENO)));
  return Status::yes;
}

}  // namespace takin::cli
