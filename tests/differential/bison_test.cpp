// Generated parsers against Bison's, which is used as a black box.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <array>

#include "differential/recording.h"
#include "kit/grammars.h"

namespace takin::differential {
namespace {

using kit::operator+;

const kit::Command strict_c{"cc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"};

struct Comparison {
  RecordingOptions options;
  kit::Command compiler = strict_c;
  kit::Command defines = {};
  std::vector<std::string> back_ends{"direct", "tables"};
};

void expect_same_as_bison(const std::string& text, const Comparison& how, Random& random) {
  const Specification specification = kit::read_specification(text);
  const tables::ParserPlan plan = kit::lalr_plan(specification.grammar);
  const std::vector<Sentence> inputs = test_inputs(specification.grammar, plan, 200, random);
  // Codes that no token has, YYerror, and a negative end of input.
  const std::string codes =
      as_codes(specification, inputs) + "97 1 97\n97 256 97 98\n97 -5\n99999 97\n97 -2\n";
  const std::string grammar = recording_grammar(specification, how.options, random);
  SCOPED_TRACE(text.substr(0, 1000));
  const auto expected = record(grammar, {"bison"}, kit::Command{"cc"} + how.defines, codes);
  ASSERT_EQ(expected.size(), inputs.size() + 5);
  for (const std::string& back_end : how.back_ends) {
    const auto found = record(grammar, takin_bison(back_end), how.compiler + how.defines, codes);
    ASSERT_EQ(found.size(), expected.size());
    for (std::size_t i = 0; i < found.size(); ++i) {
      ASSERT_EQ(found[i], expected[i]) << back_end << ", input " << i;
    }
  }
  if (how.options.is_varied || !how.options.declarations.empty() || !how.defines.empty()) return;
  const tables::RuntimeTables tables(specification.grammar, plan);
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    ASSERT_EQ(outline(kit::run(tables, inputs[i])), outline(expected[i])) << "input " << i;
  }
}

// A state that rejects without reading can make error recovery spin, with no action to stop it.
bool can_spin(const std::string& text) {
  const tables::ParserPlan plan = kit::lalr_plan(kit::grammar_from(text));
  return std::ranges::any_of(plan.states.ids(), [&](tables::StateId state) {
    return !plan.reads_token(state) && plan.states[state].default_action == tables::Action::error();
  });
}

void compare_on_random_grammars(std::uint64_t seed, std::size_t usual, const Comparison& how) {
  Random random(seed);
  std::size_t count = kit::trials(usual);
  while (count > 0 && !testing::Test::HasFailure()) {
    const std::string text = kit::random_grammar(random, {.tokens = 4,
                                                          .nonterminals = 5,
                                                          .has_precedence = random.one_in(2),
                                                          .has_error_rules = true});
    if (can_spin(text)) continue;
    expect_same_as_bison(text, how, random);
    --count;
  }
}

TEST(AgainstBison, RandomGrammarsAndTheRuntime) {
  compare_on_random_grammars(1, 25, {});
}

TEST(AgainstBison, ActionsThatSteerTheParser) {
  compare_on_random_grammars(2, 40, {{.is_varied = true}});
}

TEST(AgainstBison, ActionsThatDependOnHowTheParserIsWritten) {
  constexpr std::size_t count = 2;
  std::uint64_t seed = 30;
  for (const Habit habit :
       {Habit::jumps, Habit::macros, Habit::counters, Habit::states, Habit::stacks}) {
    SCOPED_TRACE(static_cast<int>(habit));
    compare_on_random_grammars(
        ++seed, count,
        {.options = {.has_locations = habit == Habit::states, .is_varied = true, .habit = habit},
         .defines = {"-DYYINITDEPTH=4"}});
  }
  compare_on_random_grammars(
      ++seed, count,
      {.options = {.is_varied = true, .habit = Habit::stacked_states}, .back_ends = {"auto"}});
}

TEST(AgainstBison, Locations) {
  compare_on_random_grammars(3, 8, {{.has_locations = true, .is_varied = true}});
  compare_on_random_grammars(4, 8, {{.has_locations = true, .is_pure = true, .is_varied = true}});
}

// Nothing in the grammar tells of this macro. It shows when it runs, and changes each location.
TEST(AgainstBison, ALocationMacroRunsForEachSkippedRule) {
  const Comparison how{
      .options = {.has_locations = true, .is_varied = true},
      .defines = {"-DYYINITDEPTH=3",
                  "-DYYLLOC_DEFAULT(at, rhs, n)=((at) = (rhs)[n], (at).first_column = ((rhs)[(n) > "
                  "0].first_column * 3 + 1) % 1000, (void) record_reduction(0, yychar, n, 0))"}};
  compare_on_random_grammars(40, 4, how);
  Random random(41);
  for (std::size_t i = 0; i < kit::trials(3); ++i) {
    // There are two ways up from 'a' to `sum`, of different lengths.
    expect_same_as_bison(R"(%start list
%%
name: 'a' | 'b' ; atom: name | '(' sum ')' | error ')' ; call: atom | call '!' ; factor: call ;
term: factor | term '*' factor ; sum: term | sum '+' term | 'a' ; item: sum | name '=' item ;
list: item | list ',' item | error ;)",
                         how, random);
  }
}

TEST(AgainstBison, OtherAutomataAndDefaultReductions) {
  for (const char* declarations :
       {"%define lr.type ielr", "%define lr.type canonical-lr",
        "%define lr.default-reduction consistent", "%define lr.default-reduction accepting"}) {
    compare_on_random_grammars(5, 5, {{.declarations = declarations}});
  }
}

TEST(AgainstBison, StackGrowsAndOverflowsAtTheSameDepth) {
  compare_on_random_grammars(6, 8,
                             {.options = {.has_locations = true},
                              .compiler = strict_c + kit::Command{"-fsanitize=address,undefined"},
                              .defines = {"-DYYINITDEPTH=2", "-DYYMAXDEPTH=11"}});
  compare_on_random_grammars(
      7, 10, {.options = {.is_varied = true}, .defines = {"-DYYINITDEPTH=1", "-DYYMAXDEPTH=6"}});
}

TEST(AgainstBison, CleanUnderEveryCompiler) {
  const kit::Command warnings{"-O2", "-Wall", "-Wextra", "-pedantic", "-Werror"};
  std::uint64_t seed = 8;
  for (const kit::Command& compiler :
       std::vector<kit::Command>{{"gcc", "-std=c99"},
                                 {"clang", "-std=c99"},
                                 {"g++", "-xc++", "-std=c++11"},
                                 {"clang++", "-xc++", "-std=c++17"}}) {
    compare_on_random_grammars(++seed, 3, {{.is_varied = true}, compiler + warnings});
    compare_on_random_grammars(++seed, 2,
                               {{.has_locations = true, .is_pure = true}, compiler + warnings});
  }
}

TEST(AgainstBison, OurOwnRealGrammars) {
  Random random(20);
  for (const char* path :
       {"bench/grammars/json.y", "bench/grammars/clike.y", "examples/calculator.y"}) {
    for (const bool is_varied : {false, true}) {
      expect_same_as_bison(kit::read_file(kit::source_path(path)), {{.is_varied = is_varied}},
                           random);
    }
  }
}

class CorpusAgainstBison : public testing::TestWithParam<const char*> {};

TEST_P(CorpusAgainstBison, SameRecords) {
  if (kit::corpus_path().empty()) GTEST_SKIP() << "TAKIN_CORPUS names no folder";
  const std::string name = GetParam();
  Comparison how;
  if (name == "postgresql") how.back_ends = {"tables"};
  Random random(21);
  for (const bool is_varied : {false, true}) {
    if (name == "postgresql" && !is_varied) continue;  // Each takes long to compile.
    how.options.is_varied = is_varied;
    expect_same_as_bison(kit::read_file(kit::corpus_path() / (name + ".y")), how, random);
  }
}

INSTANTIATE_TEST_SUITE_P(, CorpusAgainstBison,
                         testing::Values("awk", "bash", "jq", "kconfig", "php", "r", "postgresql"),
                         [](const auto& test) { return std::string(test.param); });

}  // namespace
}  // namespace takin::differential
