#include "render/page/parser_data.h"

#include "analysis/unrestricted/derivations.h"
#include "base/diagnostic.h"
#include "tables/runtime_tables.h"
#include "tools/parsing/input.h"
#include "tools/sampling/sampler.h"

namespace takin::page {
namespace {

// The operand, above three bits for the kind.
std::uint64_t export_action(tables::Action action) {
  return std::uint64_t{raw(action.target())} << 3 | raw(action.kind());
}

Json export_deciders(const tables::Deciders& deciders) {
  Json machine = Json::array();
  for (const regular::State& state : deciders.machine) {
    std::vector<std::uint32_t> edges;
    for (const auto& [letter, target] : state.edges)
      edges.insert(edges.end(), {letter, raw(target)});
    machine.push_back({{"output", state.output}, {"edges", edges}});
  }
  Json decisions = Json::array();
  for (const auto& [start, options] : deciders.decisions) {
    std::vector<std::uint64_t> actions(options.size());
    std::ranges::transform(options, actions.begin(), export_action);
    decisions.push_back({{"start", start}, {"options", actions}});
  }
  Json brackets = Json::array();
  for (const auto& [opener, closer] : deciders.brackets) {
    brackets.push_back({{"opener", opener}, {"closer", closer}});
  }
  return {{"machine", std::move(machine)},
          {"decisions", std::move(decisions)},
          {"brackets", std::move(brackets)}};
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

}  // namespace

Json export_plan(const tables::ParserPlan& plan) {
  Json rows = Json::array();
  for (const tables::RowId row : plan.rows.ids()) {
    std::vector<std::uint64_t> entries;
    for (const auto& [token, action] : plan.rows[row]) {
      entries.insert(entries.end(), {raw(token), export_action(action)});
    }
    rows.push_back(entries);
  }
  Json states = Json::array();
  for (const tables::State& state : plan.states) {
    std::vector<std::uint32_t> gotos;
    for (const auto& [symbol, target] : state.gotos) {
      gotos.insert(gotos.end(), {raw(symbol), raw(target)});
    }
    states.push_back({{"row", state.row},
                      {"otherwise", export_action(state.default_action)},
                      {"gotos", gotos},
                      {"symbol", nullable(state.symbol)},
                      {"core", state.core},
                      {"bracket", state.bracket}});
  }
  return {{"rows", std::move(rows)},
          {"states", std::move(states)},
          {"deciders", export_deciders(plan.deciders)}};
}

Json export_lexicon(const Lexicon& lexicon, const Encoder& encoder) {
  if (lexicon.empty()) return {};
  Json patterns = Json::array();
  for (const Pattern& pattern : lexicon.patterns) {
    patterns.push_back({{"token", nullable(pattern.token)},
                        {"pushes", nullable(pattern.pushes)},
                        {"pops", pattern.pops},
                        {"span", encoder.span(pattern.span)}});
  }
  const LexerTables& tables = lexicon.tables;
  return {{"patterns", std::move(patterns)},  {"classes", tables.classes},
          {"classCount", tables.class_count}, {"moves", tables.moves},
          {"matches", tables.matches},        {"starts", tables.starts}};
}

Json export_samples(const Grammar& grammar, const tables::ParserPlan& plan) try {
  constexpr std::uint64_t seed = 1;
  constexpr std::uint64_t most_steps = 10'000;
  const tables::RuntimeTables tables(grammar, plan, most_steps);
  const auto accepts = [&](const Sentence& sentence) {
    return parsing::accepts(*tables, sentence);
  };
  if (grammar.is_context_free()) return draw_samples(Sampler(grammar, seed), accepts);
  return draw_samples(unrestricted::Sampler(grammar, seed, {}), accepts);
} catch (const LimitExceeded&) {
  return Json::array();  // The page works without them.
}

}  // namespace takin::page
