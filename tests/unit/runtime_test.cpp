// The runtime's driver, graph of stacks and forest, against slow references.
#include <gmock/gmock.h>

#include "analysis/ambiguity/all_parses.h"
#include "analysis/findings.h"
#include "analysis/lr/construction.h"
#include "grammar/words.h"
#include "kit/grammars.h"
#include "kit/process.h"
#include "kit/runs.h"
#include "kit/texts.h"
#include "reference/earley.h"
#include "reference/sentences.h"
#include "runtime/all_parses.h"
#include "tables/make_plan.h"
#include "tools/parsing/input.h"
#include "tools/sampling/sampler.h"

namespace takin::runtime::detail {
namespace {

Specification case_named(const std::string& name) {
  return kit::read_specification(kit::read_file(kit::source_path("tests/cases/" + name + ".bnf")));
}

std::string repeated(std::string_view words, std::size_t count) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) text += words;
  return text;
}

// With the reverse scan too, where there is one.
std::vector<tables::RuntimeTables> parsers_of(const Grammar& grammar, tables::ParserPlan plan) {
  std::vector<tables::RuntimeTables> parsers{{grammar, plan}};
  if (!plan.deciders.is_finite()) return parsers;
  add_prescan(grammar, plan.deciders);
  parsers.emplace_back(grammar, plan);
  return parsers;
}

// Returns whether a decider made the parser stop before the first bad token.
bool expect_exact_error(const tables::RuntimeTables& tables, const Grammar& grammar,
                        const Sentence& input) {
  const kit::Run run = kit::run(tables, input);
  const auto mistake = reference::first_mistake(grammar, input);
  EXPECT_EQ(run.is_sentence(), !mistake);
  if (run.errors.empty() || !mistake) return false;
  EXPECT_EQ(run.errors[0].position, mistake->position);
  EXPECT_EQ(run.errors[0].expected, mistake->expected);
  return std::cmp_less(std::ranges::count(run.moves, kit::Move::Kind::shift, &kit::Move::kind),
                       mistake->position);
}

// Returns on how many inputs a decider was misled.
std::size_t expect_exact_errors(const Grammar& grammar, const tables::ParserPlan& plan,
                                std::size_t count, Random& random) {
  Sampler sampler(grammar, random.below(1000));
  std::size_t misled = 0;
  for (const auto& tables : parsers_of(grammar, plan)) {
    for (std::size_t i = 0; i < count; ++i) {
      Sentence input = sampler.sample(i % 30);
      kit::damage(grammar, input, random);
      SCOPED_TRACE(show_words(grammar, input));
      misled += expect_exact_error(tables, grammar, input) ? 1U : 0U;
    }
  }
  return misled;
}

TEST(Driver, FindsTheFirstBadTokenWhereverDecidersLead) {
  Random random(141);
  std::size_t misled = 0;
  for (std::size_t trial = 0; trial < kit::trials(200) && !HasFailure(); ++trial) {
    const std::string text = kit::random_twin_grammar(
        random, {.nonterminals = 2 + trial % 2, .has_brackets = trial % 3 == 0});
    SCOPED_TRACE(text);
    const Specification specification = kit::read_specification(text);
    const Grammar& grammar = specification.grammar;
    const analysis::ParserTable parser =
        analysis::choose_table(specification, {.effort = {.divisor = 100}, .threads = 1});
    if (!parser.open_conflicts.empty() || parser.table.deciders.empty()) continue;
    misled += expect_exact_errors(
        grammar, make_plan(grammar, parser.table, tables::DefaultReductions::most), 30, random);
  }
  for (const char* name : {"lr-regular/destructure", "field/arrow_defaults"}) {
    const Specification specification = case_named(name);
    misled += expect_exact_errors(specification.grammar, kit::decided_plan(specification).value(),
                                  kit::trials(600), random);
  }
  EXPECT_GE(misled, kit::quota(5));
}

TEST(Driver, FindsItAfterForgettingTokens) {
  const Specification specification = case_named("lr-regular/intro");
  const Grammar& grammar = specification.grammar;
  const auto parsers = parsers_of(grammar, kit::decided_plan(specification).value());
  Random random(142);
  for (std::size_t trial = 0; trial < kit::trials(20); ++trial) {
    Sentence input = kit::sentence_from(
        grammar, repeated("if ( a + b ) == a then goto b ; ", 18 + random.below(30)) +
                     "a = " + repeated("( ", random.below(300)));
    Sentence ending = kit::sentence_from(grammar, "a * ( b - 1 ) ) ; if a + b = a then goto b");
    kit::damage(grammar, ending, random);
    input.insert(input.end(), ending.begin(), ending.end());
    for (const auto& tables : parsers) expect_exact_error(tables, grammar, input);
  }
}

// Each bracket doubles the readings.
TEST(Driver, IsExactWithAnyNumberOfOpenReadings) {
  const Specification specification = case_named("field/arrow_defaults");
  const Grammar& grammar = specification.grammar;
  const std::size_t depth = kit::large(20'000);
  const kit::Run run = kit::run({grammar, kit::decided_plan(specification).value()},
                                kit::sentence_from(grammar, repeated("( id = ", depth) + "num " +
                                                                repeated(") ", depth) + "num"));
  ASSERT_EQ(run.errors.size(), 1);
  EXPECT_EQ(run.errors[0].position, 4 * depth + 1);
  EXPECT_EQ(show_words(grammar, run.errors[0].expected), "=> $end");
}

// Each comma might end the list, and to follow that reading is to reduce all of it.
TEST(Recogniser, IsExactAndLinearOnALongRightRecursiveList) {
  const kit::TextParser parser(
      "%skip / / %% s: '[' list ']' | '[' list ',' '.' ']'; list: 'x' | 'x' ',' list;");
  const std::size_t count = kit::large(100'000);
  const std::string text = "[ " + repeated("x , ", count) + "]";
  EXPECT_THAT(parser.errors(text),
              testing::ElementsAre(testing::EndsWith("unexpected ']', expected '.' or 'x'")));
  const Grammar& grammar = parser.specification.grammar;
  const kit::Run run = kit::run(parser.tables, kit::sentence_from(grammar, text));
  EXPECT_EQ(run.errors.at(0).position, 2 * count + 1);
  EXPECT_EQ(show_words(grammar, run.errors[0].expected), ". x");
}

struct RuleSink : Sink {
  void reduce(std::uint32_t rule, std::uint32_t /*state*/) { rules.push_back(RuleId{rule}); }

  reference::Parse rules;
};

TEST(AllParses, GivesEachOnce) {
  constexpr std::size_t most = 40;
  Random random(143);
  std::size_t ambiguous = 0;
  for (std::size_t trial = 0; trial < kit::trials(300); ++trial) {
    const std::string text = kit::random_grammar(random, {.tokens = 2});
    const Grammar grammar = kit::grammar_from(text);
    const lr::Automaton automaton = lr::construct(grammar, lr::Construction::lalr);
    const tables::RuntimeTables tables(
        grammar, make_plan(grammar, {automaton}, tables::DefaultReductions::most,
                           tables::OpenConflicts::fork));
    auto sentences = reference::short_sentences(grammar, 4);
    for (const Sentence& input : reference::all_strings(grammar, 4)) {
      SCOPED_TRACE(text + show_words(grammar, input));
      parsing::SentenceReader reader(input);
      AllParses forest(*tables, reader, UINT64_MAX);
      std::set<reference::Parse> parses;
      while (forest.has_next() && parses.size() < most) {
        RuleSink sink;
        forest.replay_next(sink);
        ASSERT_TRUE(reference::derives(grammar, sink.rules, input));
        ASSERT_TRUE(parses.insert(sink.rules).second);
      }
      const std::set<reference::Parse>& known = sentences[input];
      ASSERT_EQ(std::min<std::size_t>(parses.size(), 2), known.size());
      if (parses.size() < most) {
        ASSERT_EQ(parses.size(),
                  ambiguity::all_parses(grammar, automaton, input, most).parses.size());
      }
      ambiguous += parses.size() > 1 ? 1U : 0U;
      if (!parses.empty()) continue;
      const BadToken& bad = forest.ending().errors.at(0);
      const reference::Mistake mistake = reference::first_mistake(grammar, input).value();
      ASSERT_EQ(bad.position, mistake.position);
      ASSERT_EQ(bad.expected.size(), mistake.expected.size());
    }
  }
  EXPECT_GE(ambiguous, kit::quota(500));
}

// A slash begins a regex only where the parser can take one.
class DirectedSource final : public TokenSource {
public:
  DirectedSource(const Grammar& grammar, std::string_view text) : grammar_(grammar), text_(text) {}

  Token next(ParserContext& parser) override {
    if (text_.empty()) return {};
    const auto token = [&](const char* word, std::size_t length) {
      text_.remove_prefix(length);
      return Token{raw(kit::sentence_from(grammar_, word)[0])};
    };
    if (text_[0] != '/') return token("n", 1);
    const bool takes_regex = parser.takes(raw(kit::sentence_from(grammar_, "regex")[0]), nothing);
    return takes_regex ? token("regex", text_.find('/', 1) + 1) : token("/", 1);
  }

private:
  const Grammar& grammar_;
  std::string_view text_;
};

TEST(Driver, TellsItsSourceWhatCanComeNext) {
  const Grammar grammar = kit::grammar_from("E -> E '/' T | T\nT -> n | regex");
  const tables::RuntimeTables tables(grammar, kit::lalr_plan(grammar));
  DirectedSource source(grammar, "a/b//c//d");
  RuleSink sink;
  ASSERT_EQ(Driver(*tables, source, sink).run(), Outcome::accepted);
  EXPECT_THAT(sink.rules, testing::ElementsAre(RuleId{3}, RuleId{2}, RuleId{3}, RuleId{1},
                                               RuleId{4}, RuleId{1}, RuleId{3}, RuleId{1}));
}

TEST(Driver, PullsNoTokenBeyondAnError) {
  const Grammar grammar = kit::grammar_from("S -> S a | b");
  const tables::RuntimeTables tables(grammar, kit::lalr_plan(grammar));
  const Sentence input = kit::sentence_from(grammar, "b a a b a a");
  parsing::SentenceReader reader(input);
  Sink ignored;
  EXPECT_EQ(parse_and_recover(*tables, reader, ignored, 1).errors.at(0).position, 3);
  ParserContext no_parser;
  EXPECT_EQ(reader.next(no_parser).span.begin, 4);
}

TEST(TreeBuilder, PutsALeafWhereAnErrorRuleRecovers) {
  const kit::TextParser parser("%skip / / %% list: line+; line: 'a' 'b' ';' | error ';';");
  auto storage = prepare(*parser.tables, "a b; a a b; a b;", TextUse::copy);
  TreeBuilder builder(*storage, 0);
  Lexer lexer(*parser.tables, storage->text);
  EXPECT_EQ(parse_and_recover(*parser.tables, lexer, builder, 9).errors.size(), 1);
  EXPECT_EQ(parser.outline(Tree(std::move(storage)).root()),
            "(list (line a b ;) (line error'' ;) (line a b ;))");
}

TEST(Positions, CountCharactersAndStrayBytesAtAnyOffset) {
  constexpr std::array<std::string_view, 11> characters{"a", "b",    "\t",   "\n",   "é",   "漢",
                                                        "🐂", "\xb0", "\xe9", "\xff", "\xc0"};
  Random random(144);
  for (std::size_t trial = 0; trial < kit::trials(50); ++trial) {
    std::string text;
    std::vector<std::pair<std::uint32_t, std::uint32_t>> expected;
    std::uint32_t line = 1;
    std::uint32_t column = 1;
    while (text.size() < 1000) {
      const std::string_view character = random.pick(characters);
      // These two would begin a character together.
      if (character == "\xb0" && text.ends_with('\xe9')) continue;
      text += character;
      expected.resize(text.size(), {line, column});
      line += character == "\n" ? 1U : 0U;
      column = character == "\n" ? 1 : character == "\t" ? (column + 7) / 8 * 8 + 1 : column + 1;
    }
    const Text indexed(text);
    for (std::size_t at = 0; at < text.size(); ++at) {
      ASSERT_EQ(std::pair(indexed.position(at).line, indexed.position(at).column), expected[at])
          << at;
    }
  }
}

}  // namespace
}  // namespace takin::runtime::detail
