// Generated parsers with deciders against the runtime, which the unit tests hold to references.
#include <gtest/gtest.h>

#include <regex>

#include "differential/recording.h"
#include "kit/grammars.h"
#include "kit/pushdown_grammars.h"
#include "tables/make_plan.h"

namespace takin::differential {
namespace {

using kit::operator+;

const kit::Command checked_c{"cc",
                             "-std=c99",
                             "-Wall",
                             "-Wextra",
                             "-pedantic",
                             "-Werror",
                             "-fsanitize=address,undefined",
                             "-fno-sanitize-recover=all"};

void expect_same_as_runtime(const Specification& specification, tables::ParserPlan plan,
                            RecordingOptions options, Random& random,
                            const kit::Command& compiler = checked_c) {
  const bool is_reverse = plan.deciders.is_finite() && random.one_in(3);
  if (is_reverse) add_prescan(specification.grammar, plan.deciders);
  options.declarations =
      is_reverse ? "%define lr.type auto %define parse.scan reverse" : "%define lr.type auto";
  const std::vector<Sentence> inputs = test_inputs(specification.grammar, plan, 200, random, 150);
  const std::string grammar = recording_grammar(specification, options, random);
  const std::string codes = as_codes(specification, inputs);
  const auto direct = record(grammar, takin_bison("direct"), compiler, codes);
  ASSERT_EQ(record(grammar, takin_bison("tables"), compiler, codes), direct);
  ASSERT_EQ(direct.size(), inputs.size());
  if (options.is_varied) return;
  const tables::RuntimeTables tables(specification.grammar, plan);
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    // Not every rejection is reported, and errors_test.cpp checks which are.
    static const std::regex error(R"(e@\d+ )");
    const std::string seen = outline(direct[i]);
    const kit::Run run = kit::run(tables, inputs[i]);
    ASSERT_EQ(std::regex_replace(seen, error, ""), std::regex_replace(outline(run), error, ""))
        << "input " << i;
    ASSERT_EQ(std::ranges::count(seen, 'e'), run.errors.size()) << "input " << i;
  }
}

TEST(Deciders, OfRandomGrammarsWithRecovery) {
  Random random(30);
  for (int tested = 0; tested < 24 && !HasFailure();) {
    const std::string text = kit::random_twin_grammar(
        random, {.nonterminals = 2, .has_error_rules = true, .has_brackets = random.one_in(2)});
    const Specification specification = kit::read_specification(text);
    const auto plan = quickly_decided_plan(specification);
    if (!plan) continue;
    SCOPED_TRACE(text);
    expect_same_as_runtime(specification, *plan,
                           {.has_locations = tested % 3 == 0,
                            .is_pure = tested % 2 == 0,
                            .is_varied = tested % 4 == 3},
                           random);
    ++tested;
  }
}

TEST(Deciders, ThatCountOrParseFromTheEnd) {
  Random random(32);
  for (std::size_t tested = 0; tested < kit::trials(6) && !HasFailure();) {
    const bool counts = tested % 3 < 2;
    const std::string text =
        counts ? kit::random_counting_grammar(random) + (tested % 2 == 0 ? "Z: error ';' ;" : "")
               : kit::random_mirror_grammar(random);
    const Specification specification = kit::read_specification(text);
    const auto quick = kit::decided_plan(specification, {.divisor = 100});
    if (!quick || (counts ? quick->deciders.counters.empty() : !quick->deciders.mirror)) continue;
    SCOPED_TRACE(text);
    expect_same_as_runtime(specification, kit::decided_plan(specification).value(),
                           {.has_locations = tested % 2 == 0, .is_pure = tested % 2 == 1}, random);
    ++tested;
  }
}

TEST(Deciders, OfTheHardCasesUnderEachCompiler) {
  const std::vector<kit::Command> compilers{
      checked_c,
      {"clang++", "-xc++", "-O2", "-Wall", "-Wextra", "-Werror"},
      {"gcc", "-O2", "-Wall", "-Wextra", "-Werror"}};
  Random random(31);
  std::size_t turn = 0;
  for (const std::string name : {"destructure_defaults", "intro", "arrow", "rescan", "ex1_2",
                                 "ex5_1_repaired", "destructure", "ex6_1"}) {
    SCOPED_TRACE(name);
    const Specification specification = kit::read_specification(
        kit::read_file(kit::source_path("tests/cases/lr-regular/" + name + ".bnf")));
    expect_same_as_runtime(specification, kit::decided_plan(specification).value(), {}, random,
                           compilers[turn++ % compilers.size()]);
  }
}

TEST(Deciders, KeepEachTokensValueAndLocation) {
  const kit::Scratch scratch;
  scratch.write("g.y", R"(
%define api.pure full
%locations
%param {const char **cursor}
%code {
#include <stdio.h>
static int yylex(YYSTYPE *value, YYLTYPE *place, const char **cursor) { *value = 10 * ++place->last_column; return *(*cursor)++; }
static void yyerror(YYLTYPE *place, const char **cursor, const char *message) { printf("%d %s %s", place->last_column, *cursor, message); }
}
%%
s: left list 'x' | right list 'y' { printf("%d", @$.last_column); };
left: 'a';
right: 'a' { printf("right before %d at %d: ", yylval, yylloc.last_column); };
list: 'l' | list 'l' { printf("%d@%d ", $2, @2.last_column); };
%%
int main(void) { const char *text = "allly"; return yyparse(&text); }
)");
  for (const char* scan : {"forward", "reverse"}) {
    scratch.must_run({kit::takin_path(), "generate", "g.y", "--scan", scan});
    scratch.must_run(checked_c + kit::Command{"g.tab.c"});
    EXPECT_EQ(scratch.must_run({"./a.out"}).out, "right before 30 at 3: 40@4 50@5 6");
  }
}

}  // namespace
}  // namespace takin::differential
