#include "render/page/parser_data.h"

#include "analysis/unrestricted/derivations.h"
#include "base/diagnostic.h"
#include "base/embedded.h"
#include "grammar/lexer/examples.h"
#include "runtime/fields.h"
#include "tables/runtime_tables.h"
#include "tools/parsing/input.h"
#include "tools/sampling/sampler.h"

namespace takin::page {
namespace {

tables::RuntimeTables tables_for_page(const Specification& specification,
                                      const tables::ParserPlan& plan) try {
  return {specification, plan};
} catch (const LimitExceeded&) {
  return {specification.grammar, plan};  // It is too large for text, but takes the names of tokens.
}

template <class AnySampler, class Accepts>
Json draw_samples(AnySampler sampler, Accepts accepts) {
  constexpr std::size_t wanted = 8;
  constexpr std::size_t attempts = 24;
  constexpr std::size_t least_allowance = 6;
  constexpr std::size_t longest = 200;
  std::vector<Sentence> samples;
  for (std::size_t i = 0; i < attempts && samples.size() < wanted; ++i) {
    Sentence sentence = sampler.sample(least_allowance + i % wanted);
    if (sentence.size() > longest) break;
    if (!sentence.empty() && std::ranges::count(samples, sentence) == 0 && accepts(sentence)) {
      samples.push_back(std::move(sentence));
    }
  }
  return samples;
}

Json samples_from(const Grammar& grammar, runtime::detail::Tables tables) try {
  constexpr std::uint64_t seed = 1;
  tables.most_steps = 10'000;
  const auto accepts = [&](const Sentence& sentence) { return parsing::accepts(tables, sentence); };
  if (grammar.is_context_free())
    return draw_samples(Sampler(grammar, SymbolId{tables.start_symbol}, seed), accepts);
  return draw_samples(unrestricted::Sampler(grammar, seed, {}), accepts);
} catch (const LimitExceeded&) {
  return Json::array();  // The page works without them.
}

}  // namespace

Json export_tables(const Specification& specification, const tables::ParserPlan& plan) {
  const tables::RuntimeTables tables = tables_for_page(specification, plan);
  Json fields;
  for_each_field(*tables,
                 [&](const char* name, auto field) { fields[name] = tables::as_words(field); });
  return fields;
}

Json export_plan(const tables::ParserPlan& plan) {
  Json states = Json::array();
  for (const tables::State& state : plan.states) {
    states.push_back({{"symbol", nullable(state.symbol)}, {"core", state.core}});
  }
  return {{"states", std::move(states)}};
}

std::string export_runtime() {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string encoded;
  std::uint32_t bits = 0;
  int count = 0;
  for (const char byte : embedded_file("runtime.wasm")) {
    bits = bits << 8 | static_cast<unsigned char>(byte);
    for (count += 8; count >= 6; count -= 6) encoded += digits[bits >> (count - 6) & 63];
  }
  if (count > 0) encoded += digits[bits << (6 - count) & 63];
  return encoded;
}

Json export_lexicon(const Lexicon& lexicon, const Encoder& encoder) {
  if (lexicon.empty()) return {};
  const auto texts = lexer::example_texts(lexicon, lexicon.tables);
  Json patterns = Json::array();
  for (const Pattern& pattern : lexicon.patterns) {
    patterns.push_back({{"token", nullable(pattern.token)},
                        {"texts", texts[patterns.size()]},
                        {"span", encoder.span(pattern.span)}});
  }
  return {{"patterns", std::move(patterns)}, {"needsPrefix", lexicon.depends_on_prefix()}};
}

Json export_samples(const Grammar& grammar, const tables::ParserPlan& plan) {
  const tables::RuntimeTables tables(grammar, plan);
  Json all = Json::array();
  for (std::size_t i = 0; i < plan.starts.size(); ++i)
    all.push_back(samples_from(grammar, tables->starting_from(i)));
  return all;
}

}  // namespace takin::page
