// The claims of `takin check` against slow references, on random grammars.
#include <gtest/gtest.h>

#include "analysis/ambiguity/all_parses.h"
#include "analysis/lookahead/decider_search.h"
#include "analysis/lookahead/local_search.h"
#include "analysis/lookahead/mirror.h"
#include "grammar/words.h"
#include "kit/grammars.h"
#include "kit/pushdown_grammars.h"
#include "kit/runs.h"
#include "reference/stacks.h"
#include "tables/decider_validator.h"
#include "tables/make_plan.h"
#include "tables/validator.h"
#include "tools/fixes/search.h"
#include "tools/sampling/sampler.h"

namespace takin {
namespace {

using analysis::Verdict;
using Parses = std::set<reference::Parse>;

lr::Automaton canonical_automaton(const Grammar& grammar) {
  return lr::resolve(grammar, lr::construct(grammar, lr::Construction::canonical_lr1)).automaton;
}

Parses parses_of(const kit::Run& run) {
  return run.is_sentence() ? Parses{run.reductions()} : Parses();
}

std::vector<Sentence> sampled_inputs(const Grammar& grammar, Random& random) {
  Sampler sampler(grammar, 1);
  std::vector<Sentence> inputs;
  for (std::size_t i = 0; i < 150; ++i) {
    inputs.push_back(sampler.sample(i / 6));
    if (i % 3 == 0) kit::damage(grammar, inputs.back(), random);
  }
  return inputs;
}

Parses fast_parses(const Grammar& grammar, const lr::Automaton& automaton, const Sentence& input,
                   std::size_t most) {
  Parses parses;
  for (const auto& steps : ambiguity::all_parses(grammar, automaton, input, most).parses) {
    parses.insert(reduced_rules(steps));
  }
  return parses;
}

void expect_exact_parser(const Grammar& grammar, const analysis::Findings& findings,
                         Random& random) {
  const tables::ParserPlan plan =
      make_plan(grammar, findings.parser.table, tables::DefaultReductions::most);
  tables::ParserPlan reverse = plan;
  if (plan.deciders.is_finite()) add_prescan(grammar, reverse.deciders);
  ASSERT_EQ(validate(grammar, reverse, !findings.parser.precedence_use.empty()).fault, "");
  const tables::RuntimeTables forward_tables(grammar, plan);
  const tables::RuntimeTables reverse_tables(grammar, reverse);
  const auto expect_parses = [&](const Sentence& input, const Parses& expected) {
    ASSERT_EQ(parses_of(kit::run(forward_tables, input)), expected) << show_words(grammar, input);
    ASSERT_EQ(parses_of(kit::run(reverse_tables, input)), expected) << show_words(grammar, input);
  };
  if (findings.parser.precedence_use.empty()) {
    auto sentences = reference::short_sentences(grammar, 6);
    for (const auto& [sentence, parses] : sentences) expect_parses(sentence, parses);
    for (const Sentence& input : reference::all_strings(grammar, 3)) {
      expect_parses(input, sentences[input]);
    }
  }
  const lr::Automaton canonical = canonical_automaton(grammar);
  for (const Sentence& input : sampled_inputs(grammar, random)) {
    expect_parses(input, fast_parses(grammar, canonical, input, 2));
  }
}

void expect_true_witnesses(const Grammar& grammar, const analysis::Findings& findings) {
  const lr::Automaton canonical = canonical_automaton(grammar);
  for (const analysis::ConflictFinding& conflict : findings.conflicts) {
    const auto& witness = conflict.attempts.witness;
    ASSERT_EQ(witness.has_value(), conflict.outcome == Verdict::ambiguous);
    if (!witness) continue;
    Parses parses;
    for (const auto& reading : witness->readings) {
      const reference::Parse parse = reduced_rules(reading.parse);
      ASSERT_TRUE(reference::derives(grammar, parse, witness->sentence()));
      ASSERT_TRUE(reference::allows(grammar, canonical, witness->sentence(), parse))
          << show_words(grammar, witness->sentence());
      parses.insert(parse);
    }
    ASSERT_EQ(parses.size(), 2);
  }
}

// Returns how many grammars got each method or verdict.
template <class Generate>
std::map<std::string, int> check_verdicts(std::uint64_t seed, std::size_t count,
                                          Generate generate) {
  Random random(seed);
  std::map<std::string, int> tally;
  for (std::size_t trial = 0; trial < kit::trials(count) && !testing::Test::HasFailure(); ++trial) {
    const std::string text = generate(random);
    SCOPED_TRACE(text);
    const Specification specification = kit::read_specification(text);
    if (specification.grammar.tokens().size() == built_in_token_count) continue;
    const analysis::Findings findings =
        analysis::analyse(specification, {.effort = {.divisor = 30}, .threads = 1});
    if (findings.conflicts.empty()) continue;
    ++tally[findings.verdict == Verdict::ambiguous ? "ambiguous" : findings.method];
    expect_true_witnesses(specification.grammar, findings);
    if (findings.verdict == Verdict::unknown && findings.parser.precedence_use.empty()) {
      const auto sentences = reference::short_sentences(specification.grammar, 4);
      if (std::ranges::any_of(sentences,
                              [](const auto& sentence) { return sentence.second.size() > 1; })) {
        ++tally["missed"];
      }
    }
    if (findings.verdict == Verdict::deterministic) {
      expect_exact_parser(specification.grammar, findings, random);
    }
  }
  return tally;
}

TEST(Soundness, PlainRandomGrammars) {
  auto tally = check_verdicts(
      11, 600, [](Random& random) { return kit::random_grammar(random, {.tokens = 4}); });
  EXPECT_GE(tally["ambiguous"], kit::quota(100));
  EXPECT_GE(tally["LALR(2)"], kit::quota(3));
  EXPECT_EQ(tally["missed"], 0);
}

TEST(Soundness, RandomGrammarsWithPrecedence) {
  auto tally = check_verdicts(12, 600, [](Random& random) {
    return kit::random_grammar(random, {.has_precedence = true});
  });
  EXPECT_GE(tally["ambiguous"], kit::quota(100));
  EXPECT_GE(tally["LALR(2)"], kit::quota(10));
}

TEST(Soundness, GrammarsThatNeedLookahead) {
  auto tally = check_verdicts(13, 500, [](Random& random) {
    return kit::random_twin_grammar(
        random,
        {.nonterminals = 2, .has_precedence = random.one_in(4), .has_brackets = random.one_in(2)});
  });
  EXPECT_GE(tally["LR-regular"], kit::quota(20));
  EXPECT_GE(tally["LR-nested"], kit::quota(10));
}

// The search reaches most envelopes only in large grammars, so this tries each by itself. All cells
// share one separator, whose budget often ends in the middle of a state.
TEST(Soundness, EachEnvelopeSharedByAllCells) {
  Random random(17);
  std::map<bool, int> decided;
  for (std::size_t trial = 0; trial < kit::trials(700) && !HasFailure(); ++trial) {
    const std::string text = kit::random_twin_grammar(
        random, {.nonterminals = 2, .has_precedence = random.one_in(4), .has_brackets = true});
    SCOPED_TRACE(text);
    const Specification specification = kit::read_specification(text);
    const Grammar& grammar = specification.grammar;
    analysis::Findings findings{
        .parser = analysis::build_table(specification, lr::Construction::minimal_lr1)};
    const std::vector<lookahead::Brackets> choices = lookahead::bracket_choices(grammar);
    if (findings.parser.open_conflicts.empty() || choices.size() == 1) continue;

    lookahead::DecidedTable& table = findings.parser.table;
    table.brackets = choices[1].pairs;
    const lookahead::StackGraph graph(grammar, table.automaton, choices[1]);
    const lookahead::Precision precision{random.pick(std::array{0U, 1U, 2U, 3U}), 1,
                                         !random.one_in(3)};
    lookahead::Separator separator(
        graph, {precision, SIZE_MAX, random.one_in(2) && !graph.has_prefixed_openers()});
    for (const std::int64_t steps : {10, 25, 60, 150, 400, 5000}) {
      for (const lr::Cell& cell : table.open_conflicts()) {
        Budget budget(steps);
        if (auto decider = separator.run(cell, {&cell.state, 1}, budget).decider) {
          table.deciders[{cell.state, cell.token}] =
              std::make_shared<lookahead::Decider>(std::move(*decider));
        }
      }
    }
    if (!table.open_conflicts().empty()) continue;
    ++decided[precision.is_wide];
    expect_exact_parser(grammar, findings, random);
  }
  EXPECT_GE(decided[false], kit::quota(10));
  EXPECT_GE(decided[true], kit::quota(10));
}

// The table with a decider from local envelopes in each cell, if they decide them all.
std::optional<analysis::Findings> decided_locally(const Specification& specification) {
  const Grammar& grammar = specification.grammar;
  analysis::Findings findings{
      .parser = analysis::build_table(specification, lr::Construction::minimal_lr1)};
  lookahead::DecidedTable& table = findings.parser.table;
  table.brackets = with_shared_closers(grammar, lookahead::find_bracket_pairs(grammar));
  lookahead::LocalSearch search(grammar, table.automaton,
                                as_brackets(grammar, table.brackets).value());
  for (const lr::Cell& cell : findings.parser.open_conflicts) {
    Budget budget(30'000);
    auto decider = search.run(cell, 5000, true, budget).decider;
    if (!decider) return std::nullopt;
    findings.reach = findings.reach.join(decider->reach);
    table.deciders[{cell.state, cell.token}] =
        std::make_shared<lookahead::Decider>(std::move(*decider));
  }
  if (table.deciders.empty()) return std::nullopt;
  return findings;
}

// The search comes to them only where all else has failed, so this tries them by themselves.
TEST(Soundness, LocalEnvelopesAndCounters) {
  Random random(19);
  std::map<std::string, std::size_t> tally;
  for (std::size_t trial = 0; trial < kit::trials(1500) && !HasFailure(); ++trial) {
    const std::string text =
        trial % 3 > 0
            ? kit::random_counting_grammar(random)
            : kit::random_twin_grammar(
                  random,
                  {.nonterminals = 2, .has_precedence = random.one_in(4), .has_brackets = true});
    SCOPED_TRACE(text);
    const Specification specification = kit::read_specification(text);
    if (const auto findings = decided_locally(specification)) {
      ++tally[findings->reach.method()];
      expect_exact_parser(specification.grammar, *findings, random);
    }
  }
  EXPECT_GE(tally["LR(PDT)"], kit::quota(100));
  EXPECT_GE(tally["LR-nested"], kit::quota(10));
}

TEST(Soundness, GrammarsThatNeedAStack) {
  auto tally = check_verdicts(20, 120, [](Random& random) {
    return random.one_in(2) ? kit::random_counting_grammar(random)
                            : kit::random_mirror_grammar(random);
  });
  EXPECT_GE(tally["LR(PDT)"], kit::quota(2));
  EXPECT_GE(tally["RL(0)"] + tally["RL(1)"] + tally["RL(2)"], kit::quota(5));
}

TEST(Soundness, ClosersWithSeveralOpeners) {
  auto tally = check_verdicts(21, 80, kit::random_shared_closer_grammar);
  EXPECT_GE(tally["LR-nested"], kit::quota(3));
}

TEST(Soundness, MirrorImages) {
  Random random(22);
  std::map<std::size_t, std::size_t> by_k;
  for (std::size_t trial = 0; trial < kit::trials(800) && !HasFailure(); ++trial) {
    const std::string text =
        trial % 4 == 0
            ? kit::random_mirror_grammar(random)
            : kit::random_grammar(random, {.tokens = 4, .has_precedence = trial % 4 == 1});
    SCOPED_TRACE(text);
    const Specification specification = kit::read_specification(text);
    const Grammar& grammar = specification.grammar;
    analysis::Findings findings{
        .parser = analysis::build_table(specification, lr::Construction::minimal_lr1)};
    if (findings.parser.open_conflicts.empty()) continue;
    const auto mirror = lookahead::find_mirror(grammar, {.divisor = 100});
    if (!mirror) continue;
    ++by_k[std::min<std::size_t>(mirror->k, 2)];
    decide_by_mirror(grammar, mirror, findings.parser.table);
    expect_exact_parser(grammar, findings, random);
  }
  for (const std::size_t k : {0U, 1U, 2U}) EXPECT_GE(by_k[k], kit::quota(10)) << k;
}

void corrupt(tables::Deciders& deciders, Random& random) {
  regular::State& state =
      deciders.machine[id_at<regular::StateId>(random.below(deciders.machine.size()))];
  const auto any_target = id_at<regular::StateId>(random.below(deciders.machine.size()));
  if (!deciders.counters.empty() && random.one_in(3)) {
    using Role = lookahead::Counter::Role;
    auto& roles = deciders.counters.front().roles;
    Role& role = roles[id_at<SymbolId>(1 + random.below(roles.size() - 1))];
    if (role != Role::opens)
      role = random.pick(std::array{Role::stops, Role::passes, Role::closes});
  } else if (state.edges.empty()) {
    state.output = state.output == 0 ? 1 : 0;
  } else if (random.one_in(2)) {
    state.edges.erase(state.edges.begin() +
                      static_cast<std::ptrdiff_t>(random.below(state.edges.size())));
  } else if (deciders.machine[any_target].edges.empty() &&
             deciders.machine[any_target].output < 2) {
    state.edges[random.below(state.edges.size())].target = any_target;
  }
}

// A corruption that only bad input can meet is harmless. All others must be caught.
TEST(Soundness, TheValidatorCatchesEveryWrongDecider) {
  Random random(23);
  std::size_t caught = 0;
  std::size_t harmless = 0;
  for (std::size_t trial = 0; trial < kit::trials(500) && !HasFailure(); ++trial) {
    const std::string text =
        trial % 2 == 0
            ? kit::random_counting_grammar(random)
            : kit::random_twin_grammar(random, {.nonterminals = 2, .has_brackets = true});
    SCOPED_TRACE(text);
    const Specification specification = kit::read_specification(text);
    const Grammar& grammar = specification.grammar;
    const auto findings =
        trial % 2 == 0
            ? decided_locally(specification)
            : analysis::analyse(specification, {.effort = {.divisor = 100}, .threads = 1});
    if (!findings || !findings->parser.table.open_conflicts().empty()) continue;
    const auto plan = make_plan(grammar, findings->parser.table, tables::DefaultReductions::most);
    if (plan.deciders.machine.empty() ||
        std::ranges::any_of(plan.deciders.decisions,
                            [](const auto& one) { return one.options.size() != 2; }))
      continue;
    const tables::RuntimeTables right(grammar, plan);
    const std::vector<Sentence> inputs = sampled_inputs(grammar, random);
    for (int i = 0; i < 6; ++i) {
      tables::ParserPlan corrupted = plan;
      corrupt(corrupted.deciders, random);
      const bool is_caught = !check_deciders(grammar, corrupted).fault.empty();
      ++(is_caught ? caught : harmless);
      if (is_caught) continue;
      const tables::RuntimeTables passed(grammar, corrupted);
      for (const Sentence& input : inputs) {
        ASSERT_EQ(parses_of(kit::run(passed, input)), parses_of(kit::run(right, input)))
            << show_words(grammar, input);
      }
    }
  }
  EXPECT_GE(caught, kit::quota(200));
  EXPECT_GE(harmless, kit::quota(100));
}

TEST(Soundness, PartitionsAsHints) {
  auto tally = check_verdicts(18, 80, [](Random& random) {
    return "%define lr.partition hint %token 'x' 'y' 'a' %partition { " +
           std::string(random.pick(std::array{".* 'x'", "[^ 'y' ]* 'x' .*", ". . 'a'? 'x' .*"})) +
           " }\n" + kit::random_twin_grammar(random, {.nonterminals = 2});
  });
  EXPECT_GE(tally["LR-regular"], kit::quota(3));
}

TEST(Soundness, GivenPartitions) {
  int passed = 0;
  int failed = 0;
  Random random(14);
  for (std::size_t trial = 0; trial < kit::trials(1000) && !HasFailure(); ++trial) {
    const std::string text =
        "%token 'x' 'y' 'a' %partition { " +
        std::string(random.pick(std::array{".* 'x'", "[^ 'y' ]* 'x' .*", ". . 'a'? 'x' .*"})) +
        " }\n" + kit::random_twin_grammar(random, {.nonterminals = 2});
    SCOPED_TRACE(text);
    const Specification specification = kit::read_specification(text);
    const Grammar& grammar = specification.grammar;
    const analysis::Findings findings = analysis::analyse(specification, {.effort = {.level = 0}});
    if (findings.conflicts.empty()) continue;
    ++(findings.partition_faults->empty() ? passed : failed);
    ASSERT_EQ(findings.partition_faults->empty(), findings.verdict == Verdict::deterministic);
    if (findings.partition_faults->empty()) expect_exact_parser(grammar, findings, random);
    for (const lookahead::PartitionFault& fault : *findings.partition_faults) {
      for (const Sentence& rest : {fault.first.rest, fault.second.rest}) {
        ambiguity::Steps steps;
        ambiguity::expand(grammar, ShortestYields(grammar), fault.stack, steps);
        Sentence sentence = shifted_symbols(steps);
        sentence.insert(sentence.end(), rest.begin(), rest.end());
        ASSERT_FALSE(fast_parses(grammar, findings.parser.table.automaton, sentence, 1).empty());
      }
    }
  }
  EXPECT_GE(passed, kit::quota(20));
  EXPECT_GE(failed, kit::quota(20));
}

TEST(AllParses, AreThoseThatBacktrackingFinds) {
  constexpr std::size_t most_reductions = 9;
  constexpr std::size_t most_parses = 50;
  Random random(15);
  std::size_t ambiguous = 0;
  for (std::size_t trial = 0; trial < kit::trials(200); ++trial) {
    const std::string text =
        kit::random_grammar(random, {.tokens = 2, .has_precedence = trial % 2 == 0});
    const Grammar grammar = kit::grammar_from(text);
    const lr::Automaton automaton = canonical_automaton(grammar);
    for (const Sentence& input : reference::all_strings(grammar, 4)) {
      Parses fast = fast_parses(grammar, automaton, input, most_parses);
      for (const reference::Parse& parse : fast) {
        ASSERT_TRUE(reference::derives(grammar, parse, input)) << text;
      }
      if (fast.size() == most_parses) continue;
      std::erase_if(fast,
                    [&](const reference::Parse& parse) { return parse.size() > most_reductions; });
      ASSERT_EQ(fast, reference::parses_by_backtracking(grammar, automaton, input, most_reductions))
          << text << show_words(grammar, input);
      if (fast.size() > 1) ++ambiguous;
    }
  }
  EXPECT_GE(ambiguous, kit::quota(100));
}

// What the parser of `takin bison` makes of each short string, with rules by their text.
std::map<std::string, std::vector<std::string>> behaviour_of(const std::string& text) {
  const Grammar grammar = kit::grammar_from(text);
  const tables::RuntimeTables tables(grammar, kit::lalr_plan(grammar));
  std::map<std::string, std::vector<std::string>> behaviour;
  for (const Sentence& input : reference::all_strings(grammar, 5)) {
    const kit::Run run = kit::run(tables, input);
    if (!run.is_sentence()) continue;
    std::vector<std::string>& rules = behaviour[show_words(grammar, input)];
    for (const RuleId rule : run.reductions()) rules.push_back(show_rule(grammar, rule));
  }
  return behaviour;
}

TEST(Fixes, ThatClaimToKeepBehaviourDo) {
  Random random(16);
  std::size_t kept = 0;
  for (std::size_t trial = 0; trial < kit::trials(250); ++trial) {
    const Source source("g.y", kit::random_grammar(random, {.has_precedence = trial % 3 == 0}));
    const std::string text(source.text());
    const Specification specification = kit::read_specification(text);
    const analysis::SearchOptions options{.effort = {.divisor = 30}, .threads = 1};
    const analysis::Findings findings = analysis::analyse(specification, options);
    std::vector<fixes::Problem> problems = fixes::group_conflicts(specification.grammar, findings);
    find_fixes({source, front::Notation::bison, {}, specification, findings}, problems, options);
    for (const fixes::Problem& problem : problems) {
      for (const fixes::Fix& fix : problem.fixes) {
        if (fix.keeps_behaviour != true) continue;
        const std::string edited = apply_edits(text, fix.edits).value();
        ASSERT_EQ(behaviour_of(edited), behaviour_of(text)) << text << edited;
        ++kept;
      }
    }
  }
  EXPECT_GE(kept, kit::quota(30));
}

}  // namespace
}  // namespace takin
