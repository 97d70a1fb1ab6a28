#include "render/page/parser_data.h"

#include "analysis/unrestricted/derivations.h"
#include "base/diagnostic.h"
#include "base/embedded.h"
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

// The most legible first.
std::string all_bytes() {
  std::string bytes = "xabcdefghijklmnopqrstuvwyz1234567890";
  for (int i = 0; i < 256; ++i) {
    const auto byte = static_cast<char>((i + ' ') % 256);
    if (bytes.find(byte) == std::string::npos) bytes += byte;
  }
  return bytes;
}

// For each pattern, a shortest text that it wins in each of its modes, found breadth first.
std::vector<std::vector<std::string>> shortest_texts(const Lexicon& lexicon) {
  const LexerTables& dfa = lexicon.tables;
  const std::string bytes = all_bytes();
  std::vector<std::vector<std::string>> texts(lexicon.patterns.size());
  for (const std::uint16_t start : dfa.starts) {
    std::vector<bool> is_seen(dfa.matches.size());
    std::vector<bool> is_won(texts.size() + 1);
    is_seen[0] = is_won[0] = true;
    std::vector<std::pair<std::uint16_t, std::string>> queue{{start, ""}};
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const auto [state, text] = std::move(queue[next]);
      if (const std::size_t match = dfa.matches[state]; !is_won[match]) {
        is_won[match] = true;
        if (std::ranges::count(texts[match - 1], text) == 0) texts[match - 1].push_back(text);
      }
      for (const char byte : bytes) {
        const std::uint16_t target = dfa.after(state, static_cast<unsigned char>(byte));
        if (!is_seen[target]) queue.emplace_back(target, text + byte);
        is_seen[target] = true;
      }
    }
  }
  return texts;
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
  const auto texts = shortest_texts(lexicon);
  Json patterns = Json::array();
  for (const Pattern& pattern : lexicon.patterns) {
    patterns.push_back({{"token", nullable(pattern.token)},
                        {"texts", texts[patterns.size()]},
                        {"span", encoder.span(pattern.span)}});
  }
  return {{"patterns", std::move(patterns)}};
}

Json export_samples(const Grammar& grammar, const tables::ParserPlan& plan) {
  const tables::RuntimeTables tables(grammar, plan);
  Json all = Json::array();
  for (std::size_t i = 0; i < plan.starts.size(); ++i)
    all.push_back(samples_from(grammar, tables->starting_from(i)));
  return all;
}

}  // namespace takin::page
