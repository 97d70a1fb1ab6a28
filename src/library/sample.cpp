#include "library/sample.h"

#include "tools/parsing/input.h"

namespace takin::library {
namespace {

std::optional<tables::RuntimeTables> defining_parser(const GrammarFile& file,
                                                     const analysis::SearchOptions& search) {
  const analysis::ParserTable parser = analysis::choose_table(file.specification, search);
  // A parser with conflicts left does not define the language, unless precedence is at fault.
  if (parser.has_surprises() && parser.precedence_use.empty()) return std::nullopt;
  Diagnostics ignored;
  return tables::RuntimeTables(file.grammar(), plan_parser(file, parser, ignored),
                               file.settings().max_steps.value);
}

std::variant<Sampler, unrestricted::Sampler> sampler_for(const Grammar& grammar, std::uint64_t seed,
                                                         const Effort& effort) {
  if (grammar.is_context_free()) return Sampler(grammar, grammar.starts().front(), seed);
  return unrestricted::Sampler(grammar, seed, effort);
}

}  // namespace

SentenceSampler::SentenceSampler(const GrammarFile& file, std::uint64_t seed,
                                 const analysis::SearchOptions& search)
    : parser_(defining_parser(file, search)),
      sampler_(sampler_for(file.grammar(), seed, search.effort)),
      sizes_(seed) {}

Sentence SentenceSampler::next(std::size_t size) {
  // Precedence and yacc's defaults can make the parser reject what the rules derive.
  constexpr int attempts = 200;
  Sentence sentence;
  for (int attempt = 0; attempt < attempts; ++attempt) {
    // Shorter sentences have less to trip over.
    const auto extra = sizes_.below(1 + (size >> (attempt / 20)));
    sentence = std::visit([&](auto& sampler) { return sampler.sample(extra); }, sampler_);
    if (!parser_ || parsing::accepts(**parser_, sentence)) break;
  }
  return sentence;
}

}  // namespace takin::library
