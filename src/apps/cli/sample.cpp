#include "library/sample.h"

#include <iostream>

#include "apps/cli/commands.h"
#include "apps/cli/grammar_file.h"
#include "apps/cli/watcher.h"
#include "grammar/words.h"

namespace takin::cli {

Status sample(const CommonOptions& common, const SampleOptions& options) {
  const GrammarFile file = load_grammar(common.grammar, common.overrides, common.console);
  library::SentenceSampler sampler(file, options.seed, Watcher(common.effort, false).options());
  for (std::size_t i = 0; i < options.count && std::cout; ++i) {
    std::cout << show_words(file.grammar(), sampler.next(options.size)) << '\n';
  }
  return Status::yes;
}

}  // namespace takin::cli
