#include <iostream>

#include "apps/cli/commands.h"
#include "apps/cli/grammar_file.h"
#include "grammar/words.h"
#include "tools/parsing/two_stack.h"
#include "tools/sampling/sampler.h"

namespace takin::cli {

namespace {

template <class AnySampler, class Accepts>
void print_samples(const Grammar& grammar, const SampleOptions& options, AnySampler sampler,
                   Accepts accepts) {
  // Precedence and yacc's defaults can make the parser reject what the rules derive.
  constexpr int attempts = 200;
  Random sizes(options.seed);
  for (std::size_t i = 0; i < options.count && std::cout; ++i) {
    Sentence sentence;
    for (int attempt = 0; attempt < attempts; ++attempt) {
      // Shorter sentences have less to trip over.
      sentence = sampler.sample(sizes.below(1 + (options.size >> (attempt / 20))));
      if (accepts(sentence)) break;
    }
    std::cout << show_words(grammar, sentence) << '\n';
  }
}

}  // namespace

Status sample(const CommonOptions& common, const SampleOptions& options) {
  const GrammarFile file = load_grammar(common.grammar, common.overrides, common.console);
  const Grammar& grammar = file.grammar();
  Diagnostics ignored;
  const analysis::ParserTable parser = choose_table(file, common.effort);
  const tables::ParserPlan plan = plan_parser(file, parser, ignored);
  const auto accepts = [&](const Sentence& sentence) {
    // A parser with conflicts left does not define the language, unless precedence is at fault.
    if (parser.has_surprises() && parser.precedence_use.empty()) return true;
    if (grammar.is_context_free()) return parsing::parse(grammar, plan, sentence).is_sentence();
    return parsing::rewrite(grammar, plan, sentence, file.settings().max_steps.value).outcome ==
           parsing::Rewriting::Outcome::accepted;
  };
  if (grammar.is_context_free()) {
    print_samples(grammar, options, Sampler(grammar, options.seed), accepts);
  } else {
    print_samples(grammar, options, unrestricted::Sampler(grammar, options.seed, {common.effort}),
                  accepts);
  }
  return Status::yes;
}

}  // namespace takin::cli
