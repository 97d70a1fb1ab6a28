#include <iostream>

#include "cli/commands.h"
#include "cli/grammar_file.h"
#include "grammar/sampler.h"
#include "grammar/words.h"
#include "run/interpreter.h"

namespace takin::cli {

Status sample(const CommonOptions& common, const SampleOptions& options) {
  // Precedence and yacc's defaults can make the parser reject what the rules derive.
  constexpr int attempts = 200;
  const GrammarFile file = load_grammar(common.grammar, common.overrides, common.console);
  const Grammar& grammar = file.grammar();
  Sampler sampler(grammar, options.seed);
  Diagnostics ignored;
  const analysis::ParserTable parser = choose_table(file, common.effort);
  const plan::ParserPlan plan = plan_parser(file, parser, ignored);

  Random sizes(options.seed);
  for (std::size_t i = 0; i < options.count && std::cout; ++i) {
    Sentence sentence;
    for (int attempt = 0; attempt < attempts; ++attempt) {
      // Shorter sentences have less to trip over.
      sentence = sampler.sample(sizes.below(1 + (options.size >> (attempt / 20))));
      if (run::parse(grammar, plan, sentence).is_sentence()) break;
      // A parser with conflicts left does not define the language, unless precedence is at fault.
      if (parser.has_surprises() && parser.precedence_use.empty()) break;
    }
    std::cout << show_words(grammar, sentence) << '\n';
  }
  return Status::yes;
}

}  // namespace takin::cli
