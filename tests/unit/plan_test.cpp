#include <fmt/core.h>
#include <gtest/gtest.h>

#include "analysis/lr/construction.h"
#include "grammar/words.h"
#include "kit/grammars.h"
#include "kit/runs.h"
#include "reference/sentences.h"
#include "tables/collapse.h"
#include "tables/packed.h"
#include "tools/sampling/sampler.h"

namespace takin {
namespace {

TEST(Driver, ParsesExactlyTheSentencesOfConflictFreeGrammars) {
  Random random(6);
  for (std::size_t tested = 0; tested < kit::trials(200);) {
    const std::string text = kit::random_grammar(random, {});
    const Grammar grammar = kit::grammar_from(text);
    if (!lr::find_conflicts(lr::construct(grammar, lr::Construction::lalr)).empty()) continue;
    ++tested;
    const tables::RuntimeTables tables(grammar, kit::lalr_plan(grammar));
    auto sentences = reference::short_sentences(grammar, 6);
    for (const Sentence& input : reference::all_strings(grammar, 6)) {
      const kit::Run run = kit::run(tables, input);
      const auto found =
          run.is_sentence() ? std::set{run.reductions()} : std::set<reference::Parse>();
      ASSERT_EQ(found, sentences[input]) << text << show_words(grammar, input);
    }
  }
}

TEST(Driver, ExpectsTheTokensOfBeforeDefaultReductions) {
  const Grammar grammar = kit::grammar_from("S -> '(' E ')'\nE -> n | n '!'");
  const kit::Run run =
      kit::run({grammar, kit::lalr_plan(grammar)}, kit::sentence_from(grammar, "( n n"));
  ASSERT_EQ(run.errors.size(), 1);
  EXPECT_EQ(show_words(grammar, run.errors[0].expected), ") !");
}

TEST(Driver, StopsWhereAParserWouldLoop) {
  for (const char* text :
       {"%start s %% a: a | 'x'; s: a;", "%start s %% e: ; s: e s 'y' | f 'x'; f: ;",
        "%token END 0 %left END %% s: 'x' t; t: END t | %prec 'x';"}) {
    const Grammar grammar = kit::grammar_from(text);
    EXPECT_EQ(
        kit::run({grammar, kit::lalr_plan(grammar)}, kit::sentence_from(grammar, "x")).outcome,
        kit::Outcome::looping)
        << text;
  }
}

TEST(Sampler, GivesVariedSentences) {
  Random random(7);
  std::size_t distinct = 0;
  for (std::size_t trial = 0; trial < kit::trials(100); ++trial) {
    const Grammar grammar = kit::grammar_from(kit::random_grammar(random, {}));
    const auto sentences = reference::short_sentences(grammar, 6);
    const std::size_t shortest = ShortestYields(grammar).cost(grammar.start());
    if (shortest > 6) continue;
    Sampler sampler(grammar, trial);
    std::set<Sentence> seen;
    for (int i = 0; i < 20; ++i) seen.insert(sampler.sample(6 - shortest));
    for (const Sentence& sentence : seen) ASSERT_TRUE(sentences.contains(sentence));
    distinct += seen.size();
  }
  EXPECT_GE(distinct, kit::quota(400));
}

IdSet<RuleId> unit_rules(const Grammar& grammar) {
  IdSet<RuleId> rules(grammar.rules().size());
  for (const RuleId rule : grammar.rules()) {
    if (grammar[rule].rhs.size() == 1) rules.insert(rule);
  }
  return rules;
}

// The moves of a run that user code could notice.
auto observable_moves(const kit::Run& run, const IdSet<RuleId>& silent) {
  std::vector<std::tuple<kit::Move::Kind, RuleId, std::uint32_t>> moves;
  for (const kit::Move& move : run.moves) {
    if (move.rule == none<RuleId> || !silent.contains(move.rule)) {
      moves.emplace_back(move.kind, move.rule, move.tokens_read);
    }
  }
  return moves;
}

TEST(Collapse, SkipsOnlySilentReductions) {
  Random random(8);
  std::size_t skipped = 0;
  for (std::size_t trial = 0; trial < kit::trials(1500); ++trial) {
    const std::string text = kit::random_grammar(random, {.nonterminals = 5,
                                                          .longest_rule = 2,
                                                          .has_precedence = trial % 2 == 0,
                                                          .has_error_rules = true});
    const Grammar grammar = kit::grammar_from(text);
    const IdSet<RuleId> silent = unit_rules(grammar);
    const tables::ParserPlan plain = kit::lalr_plan(grammar);
    const tables::RuntimeTables whole(grammar, plain);
    const tables::RuntimeTables collapsed(
        grammar, collapse_unit_rules(grammar, plain, silent, tables::Collapse::all_chains).plan);
    for (const Sentence& input : reference::all_strings(grammar, 4)) {
      const kit::Run slow = kit::run(whole, input);
      if (slow.outcome == kit::Outcome::looping) continue;
      const kit::Run fast = kit::run(collapsed, input);
      ASSERT_EQ(observable_moves(fast, silent), observable_moves(slow, silent))
          << text << show_words(grammar, input);
      skipped += slow.moves.size() - fast.moves.size();
    }
  }
  EXPECT_GE(skipped, kit::quota(10'000));
}

void expect_packed_as_planned(const Grammar& grammar, const tables::ParserPlan& plan,
                              const tables::PackedPlan& packed) {
  for (const tables::StateId state : plan.states.ids()) {
    const std::uint32_t number = packed.state_numbers[state];
    ASSERT_EQ(packed.default_action(number), packed.encode(plan.states[state].default_action));
    if (number >= packed.first_implicit_state) continue;
    const auto [base, default_action] = packed.states[number];
    ASSERT_EQ(number < packed.first_defaulted_state, plan.reads_token(state));
    for (const SymbolId token : grammar.tokens()) {
      if (token == error_token) continue;
      const std::uint32_t by_group =
          packed.group_columns.empty()
              ? default_action
              : packed.actions.find(base, packed.group_columns[token], default_action);
      ASSERT_EQ(packed.actions.find(base, packed.columns[token], by_group),
                packed.encode(plan.action(state, token)));
    }
    for (const tables::Goto& go : plan.states[state].gotos) {
      const auto& [row, usual] = packed.nonterminals[go.nonterminal];
      ASSERT_EQ(row ? packed.gotos.find(*row, number, usual) : usual,
                packed.state_numbers[go.target]);
    }
  }
}

TEST(Pack, KeepsEveryEntryOfRandomGrammars) {
  Random random(9);
  for (std::size_t trial = 0; trial < kit::trials(300); ++trial) {
    const Grammar grammar = kit::grammar_from(
        kit::random_grammar(random, {.tokens = 9, .nonterminals = 9, .has_precedence = true}));
    const tables::ParserPlan plan = kit::lalr_plan(grammar);
    expect_packed_as_planned(grammar, plan, pack(grammar, plan));
  }
}

TEST(Pack, GroupsKeywordsAndKeepsTheirExceptions) {
  std::string text = "%nonassoc K0 K1 K2\n%token";
  std::string rules = "%%\n";
  for (int i = 0; i < 150; ++i) {
    text += fmt::format(" K{}", i);
    rules += fmt::format("s: K{0} name K{1} | K{0} K{1} '(' | K{0} %prec K{2}; name: K{0};\n", i,
                         (i * 7 + 1) % 150, i % 9);
  }
  const Grammar grammar = kit::grammar_from(text + rules + "s: '[' s name;");
  const tables::ParserPlan plan =
      collapse_unit_rules(grammar, kit::lalr_plan(grammar), unit_rules(grammar),
                          tables::Collapse::all_chains)
          .plan;
  const tables::PackedPlan packed = pack(grammar, plan);
  EXPECT_FALSE(packed.group_columns.empty());
  expect_packed_as_planned(grammar, plan, packed);
}

}  // namespace
}  // namespace takin
