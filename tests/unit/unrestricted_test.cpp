// Unrestricted tables and parsers against brute-force rewriting, on seeded random grammars.
#include <gtest/gtest.h>

#include "analysis/lr/construction.h"
#include "analysis/unrestricted_findings.h"
#include "kit/grammars.h"
#include "kit/runs.h"
#include "reference/rewriting.h"
#include "reference/sentences.h"
#include "tables/make_plan.h"
#include "tools/covers/context_rules.h"

namespace takin {
namespace {

using kit::Outcome;

constexpr Effort slight_effort{.divisor = 100};

bool is_canonical(const Grammar& grammar, const Sentence& sentence,
                  const unrestricted::Derivation& derivation) {
  std::vector<std::pair<std::size_t, RuleId>> steps;
  for (const auto& [position, rule] : derivation) steps.emplace_back(position, rule);
  return reference::reduces_canonically(grammar, sentence, steps);
}

// Every step that a canonical derivation takes must be in the upper bound. Returns whether the
// lower bound holds nothing else, which can fail only for want of room.
bool expect_bounds(const Grammar& grammar, const unrestricted::Bounds& bounds) {
  std::set<std::pair<unrestricted::PlacedId, SymbolId>> real;
  for (const auto& [stack, rule, after, rest] : reference::canonical_steps_within(grammar, 7)) {
    lr::StateId state = lr::start_state;
    for (const SymbolId symbol : stack) state = bounds.collection.automaton()[state].target(symbol);
    const unrestricted::PlacedId item = bounds.collection.placed(state, grammar.last_item(rule));
    EXPECT_TRUE(bounds.upper.live.contains(item));
    EXPECT_TRUE(!grammar.is_token(after) || bounds.upper.first[item].contains(after));
    real.emplace(item, after);
  }
  bool is_confirmed = true;
  for (const lr::StateId state : bounds.collection.states()) {
    for (const lr::Reduction& reduction : bounds.collection.automaton()[state].reductions) {
      const unrestricted::PlacedId item =
          bounds.collection.placed(state, grammar.last_item(reduction.rule));
      for (const SymbolId token : bounds.lower.first[item]) {
        EXPECT_TRUE(bounds.upper.first[item].contains(token));
        is_confirmed = is_confirmed && real.contains({item, token});
      }
    }
  }
  return is_confirmed;
}

// Returns how many sentences it has accepted.
std::size_t expect_language(const Grammar& grammar, const analysis::ParserTable& parser) {
  const tables::RuntimeTables tables(
      grammar, tables::make_plan(grammar, parser.table, tables::DefaultReductions::accepting),
      5000);
  const std::set<Sentence> sentences = reference::sentences_within(grammar, 6);
  std::size_t accepted = 0;
  for (const Sentence& input : reference::all_strings(grammar, 5)) {
    const kit::Run run = kit::run(tables, input);
    if (run.outcome == Outcome::accepted) {
      EXPECT_TRUE(is_canonical(grammar, input, run.steps));
      ++accepted;
    } else {
      EXPECT_FALSE(sentences.contains(input));
    }
  }
  return accepted;
}

TEST(Unrestricted, AgreesWithRewriting) {
  Random random(1);
  const std::size_t trials = kit::trials(800);
  std::map<std::string, std::size_t> seen;
  for (std::size_t trial = 0; trial < trials && !HasFailure(); ++trial) {
    const std::string text = kit::random_unrestricted_grammar(random);
    SCOPED_TRACE(text);
    const Specification specification = kit::read_specification(text);
    const Grammar& grammar = specification.grammar;
    const auto findings = analysis::analyse_unrestricted(specification, slight_effort);
    if (expect_bounds(grammar, findings.bounds)) ++seen["confirmed"];
    if (findings.is_exact) ++seen["exact"];
    if (findings.verdict == analysis::Verdict::deterministic)
      seen["sentences"] += expect_language(grammar, findings.parser);
    for (const analysis::UnrestrictedConflict& conflict : findings.conflicts) {
      if (!conflict.witness) continue;
      ++seen["witnesses"];
      EXPECT_NE(conflict.witness->derivations[0], conflict.witness->derivations[1]);
      for (const auto& derivation : conflict.witness->derivations) {
        EXPECT_TRUE(is_canonical(grammar, conflict.witness->sentence, derivation));
      }
    }
  }
  EXPECT_GE(seen["exact"], kit::quota(trials * 8 / 10));
  EXPECT_GE(seen["confirmed"], kit::quota(trials * 8 / 10));
  EXPECT_GE(seen["sentences"], kit::quota(trials / 4));
  EXPECT_GE(seen["witnesses"], kit::quota(trials / 10));
}

TEST(Unrestricted, TablesOfContextFreeGrammarsAreTheOrdinaryOnes) {
  Random random(2);
  // States go by their kernels, since they are numbered otherwise.
  const auto lookaheads_of = [](const lr::Automaton& automaton) {
    std::map<std::pair<std::vector<ItemId>, RuleId>, std::vector<SymbolId>> sets;
    for (const lr::State& state : automaton) {
      for (const auto& [rule, tokens] : state.reductions)
        sets[{state.kernel, rule}].assign(tokens.begin(), tokens.end());
      for (const lr::Transition& shift : state.shifts)
        sets[{state.kernel, none<RuleId>}].push_back(shift.symbol);
    }
    return sets;
  };
  for (std::size_t trial = 0; trial < kit::trials(1000); ++trial) {
    const std::string text = kit::random_grammar(random, {.nonterminals = 4});
    const Grammar grammar = kit::grammar_from(text);
    const auto bounds = find_bounds(grammar, unrestricted::DeadEnds::keep, {});
    ASSERT_TRUE(bounds.is_exact()) << text;
    for (const auto& [method, construction] :
         {std::pair(unrestricted::Method::slr, lr::Construction::slr),
          {unrestricted::Method::lalr, lr::Construction::lalr}}) {
      ASSERT_EQ(
          lookaheads_of(make_table(grammar, bounds.collection, bounds.upper, method).automaton),
          lookaheads_of(lr::construct(grammar, construction)))
          << text;
    }
  }
}

reference::Parse markers_of(const covers::Cover& cover, const kit::Run& run) {
  reference::Parse markers;
  for (const unrestricted::Step step : run.steps) {
    for (const covers::Marker marker : cover.markers[step.rule]) markers.push_back(marker.rule);
  }
  return markers;
}

TEST(Unrestricted, ConversionKeepsSentencesAndReductions) {
  Random random(3);
  std::size_t converted = 0;
  for (std::size_t trial = 0; trial < kit::trials(3000); ++trial) {
    const std::string text = kit::random_grammar(random, {.tokens = 2 + trial % 2});
    const Grammar grammar = kit::grammar_from(text);
    std::optional<covers::Cover> cover;
    try {
      cover = covers::to_unrestricted(grammar, 3, {});
    } catch (const covers::Impossible&) {
      continue;
    }
    if (cover->grammar.is_context_free()) continue;
    const auto bounds = find_bounds(cover->grammar, unrestricted::DeadEnds::keep, slight_effort);
    lr::Table table =
        make_table(cover->grammar, bounds.collection, bounds.upper, unrestricted::Method::lalr);
    if (!table.conflicts.empty()) continue;
    ++converted;
    const tables::RuntimeTables tables(
        cover->grammar,
        tables::make_plan(cover->grammar, {std::move(table.automaton)},
                          tables::DefaultReductions::accepting),
        5000);
    const auto language = reference::short_sentences(grammar, 5);
    for (const Sentence& input : reference::all_strings(grammar, 5)) {
      const kit::Run run = kit::run(tables, input);
      ASSERT_EQ(run.outcome == Outcome::accepted, language.contains(input)) << text;
      if (run.outcome != Outcome::accepted) continue;
      ASSERT_EQ(markers_of(*cover, run), *language.at(input).begin()) << text;
    }
  }
  EXPECT_GE(converted, kit::quota(30));
}

TEST(Unrestricted, ConversionKeepsWhatPrecedenceDoes) {
  Random random(4);
  std::size_t converted = 0;
  for (std::size_t trial = 0; trial < kit::trials(6000); ++trial) {
    const kit::GrammarShape shape{.tokens = 2 + trial % 2, .has_precedence = true};
    const std::string text = kit::random_grammar(random, shape);
    const Specification specification = kit::read_specification(text);
    const Grammar& grammar = specification.grammar;
    std::optional<covers::Cover> cover;
    try {
      cover = covers::to_unrestricted(grammar, 3, slight_effort);
    } catch (const std::runtime_error&) {
      continue;
    }
    if (cover->grammar.is_context_free()) continue;
    const auto bounds = find_bounds(cover->grammar, unrestricted::DeadEnds::keep, slight_effort);
    lr::Table table =
        make_table(cover->grammar, bounds.collection, bounds.upper, unrestricted::Method::lalr);
    const auto original = kit::decided_plan(specification);
    if (!table.conflicts.empty() || !original) continue;
    converted += table.precedence_use.empty() ? 0 : 1;
    const tables::RuntimeTables tables(
        cover->grammar,
        tables::make_plan(cover->grammar, {std::move(table.automaton)},
                          tables::DefaultReductions::accepting),
        5000);
    const tables::RuntimeTables original_tables(grammar, *original);
    for (const Sentence& input : reference::all_strings(grammar, 6)) {
      const kit::Run expected = kit::run(original_tables, input);
      const kit::Run run = kit::run(tables, input);
      ASSERT_EQ(run.outcome == Outcome::accepted, expected.is_sentence()) << text;
      if (run.outcome != Outcome::accepted) continue;
      ASSERT_EQ(markers_of(*cover, run), expected.reductions()) << text;
    }
  }
  EXPECT_GE(converted, kit::quota(3));
}

}  // namespace
}  // namespace takin
