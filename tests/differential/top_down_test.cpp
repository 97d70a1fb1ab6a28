// Top-down parsers against Bison's bottom-up ones: actions, reading, recovery and destructors.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "analysis/lr/construction.h"
#include "differential/agreement.h"
#include "differential/owning.h"
#include "differential/recording.h"
#include "kit/grammars.h"
#include "tools/covers/cover.h"
#include "tools/covers/table_prediction.h"

namespace takin::differential {
namespace {

using kit::operator+;

kit::Command takin_top_down() {
  return {kit::takin_path(), "generate", "--top-down"};
}

constexpr const char* small_language = R"(%token NUM IF ELSE ID NOT
%right '='
%precedence NOT
%nonassoc '<'
%left '+' '-'
%left '*'
%precedence NEG
%right '^'
%%
lines: %empty | lines stmt | lines error ';' ;
stmt: expr ';' | IF '(' expr ')' stmt | IF '(' expr ')' stmt ELSE stmt | '{' lines '}' | ID ':' stmt
    | IF error ')' stmt ;
expr: NUM | place | place '=' expr | call | expr '<' expr | expr '+' expr | expr '-' expr | expr '*' expr
    | '-' expr %prec NEG | NOT expr | expr '^' expr | '(' expr ')' | '(' error ')' ;
place: ID | place '.' ID | call '.' ID ;
call: place '(' args ')' | call '(' args ')' ;
args: %empty | some ;
some: expr | some ',' expr | error ;
)";

// The declarations that take yacc's defaults.
std::string expecting_conflicts(const Grammar& grammar) {
  const auto [shift_reduce, reduce_reduce] = lr::count_conflicts(
      lr::resolve(grammar, lr::construct(grammar, lr::Construction::lalr)).conflicts);
  return fmt::format("%expect {}\n%expect-rr {}\n", shift_reduce, reduce_reduce);
}

// Every other one is the small language. The rest have `error` rules, and no conflicts, since
// yacc's defaults can make a parser loop where no action sees it.
std::string grammar_for_descent(std::size_t trial, Random& random) {
  while (trial % 2 != 0) {
    std::string text = kit::random_grammar(random, {.tokens = 6,
                                                    .nonterminals = 4,
                                                    .most_alternatives = 4,
                                                    .has_precedence = random.one_in(2),
                                                    .has_error_rules = true});
    const Grammar grammar = kit::grammar_from(text);
    const lr::Table table = lr::resolve(grammar, lr::construct(grammar, lr::Construction::lalr));
    if (grammar.rules().size() < 7 || grammar.uses_of(error_token).empty() ||
        !table.conflicts.empty())
      continue;
    try {
      Meter meter(Budget(100'000'000), "");
      std::ignore = predict_by_table(grammar, table.automaton, kit::lalr_plan(grammar),
                                     covers::ErrorRules::recover, meter);
      return text;
    } catch (const covers::Impossible&) {
      continue;
    }
  }
  return small_language;
}

void expect_records_of_bison(const std::string& text, const RecordingOptions& options,
                             const char* compiler, Random& random) {
  const Specification specification = kit::read_specification(text);
  const Grammar& grammar = specification.grammar;
  // Codes that no token has, YYerror, and a negative end of input.
  const std::string codes =
      as_codes(specification, test_inputs(grammar, kit::lalr_plan(grammar), 600, random)) +
      "97 1 97\n97 256 97 98\n97 -5\n99999 97\n";
  const std::string program =
      "%define parse.error simple\n" + recording_grammar(specification, options, random);
  const auto expected = record(program, {"bison"}, {"cc"}, codes);
  const auto found =
      record(expecting_conflicts(grammar) + program, takin_top_down(),
             {compiler, "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"}, codes);
  ASSERT_EQ(found.size(), expected.size());
  for (std::size_t i = 0; i < found.size(); ++i) ASSERT_EQ(found[i], expected[i]) << "input " << i;
}

TEST(TopDown, RecordsAreBisons) {
  Random random(1);
  for (std::size_t trial = 0; trial < kit::trials(8) && !HasFailure(); ++trial) {
    const std::string text = grammar_for_descent(trial, random);
    SCOPED_TRACE(text);
    expect_records_of_bison(
        text,
        {.has_locations = random.one_in(2), .is_pure = random.one_in(2), .is_varied = trial > 0},
        trial % 4 < 2 ? "gcc" : "clang", random);
  }
}

TEST(TopDown, ListsNoTokenOfAnotherContext) {
  const kit::Scratch scratch;
  scratch.write("g.y", c_program(R"(%%
s: 'a' p 'x' | 'a' q 'z' | 'b' p 'y' | 'b' q 'w' ; p: 'c' ; q: 'c' ;)"));
  scratch.must_run(takin_top_down() + kit::Command{"g.y", "-o", "g.c"});
  scratch.must_run({"cc", "g.c", "-o", "g"});
  EXPECT_THAT(scratch.run({"./g"}, "acy").out, testing::HasSubstr("expected 'x' or 'z'"));
  EXPECT_THAT(scratch.run({"./g"}, "bcx").out, testing::HasSubstr("expected 'y' or 'w'"));
}

class TopDownOwning : public testing::TestWithParam<std::size_t> {};

TEST_P(TopDownOwning, DestroysWhatBisonDoes) {
  Random random(GetParam());
  const Grammar grammar = kit::grammar_from(grammar_for_descent(GetParam() + 1, random));
  Dialect dialect = random_dialect(static_cast<Dialect::Language>((GetParam() + 2) % 3), random);
  dialect.push_pull = "pull";
  dialect.traces = false;
  dialect.errors = "simple";
  if (GetParam() % 4 == 3) dialect.declarations += "%code {\n#define LEAVE goto out\n}\n";
  std::string program;
  do {
    program = owning_program(grammar, dialect, random);
  } while (program.find("YYBACKUP") != std::string::npos);
  SCOPED_TRACE(program);
  std::vector<Sentence> inputs = test_inputs(grammar, kit::lalr_plan(grammar), 200, random, 60);
  for (Sentence& input : inputs) {
    if (!input.empty() && random.one_in(6)) input[random.below(input.size())] = error_token;
  }
  const auto expected = run_owning(program, dialect, {"bison"}, inputs);
  const auto found =
      run_owning(expecting_conflicts(grammar) + program, dialect, takin_top_down(), inputs);
  ASSERT_EQ(found.size(), inputs.size());
  for (std::size_t i = 0; i < inputs.size(); ++i) ASSERT_EQ(found[i], expected[i]);
}

INSTANTIATE_TEST_SUITE_P(, TopDownOwning, testing::Range(std::size_t{0}, kit::trials(2)));

class TopDownCorpus : public testing::TestWithParam<const char*> {};

TEST_P(TopDownCorpus, RecordsAreBisons) {
  if (kit::corpus_path().empty()) GTEST_SKIP() << "TAKIN_CORPUS names no folder";
  const std::string text = kit::read_file(kit::corpus_path() / (GetParam() + std::string(".y")));
  Random random(2);
  for (const bool is_varied : {false, true})
    expect_records_of_bison(text, {.is_varied = is_varied}, "cc", random);
}

INSTANTIATE_TEST_SUITE_P(, TopDownCorpus,
                         testing::Values("bash", "bison", "doxygen", "flex", "glslang", "graphviz",
                                         "kconfig", "lfortran", "nix", "p4c", "php", "plpgsql", "r",
                                         "windres", "yosys"),
                         [](const auto& test) { return std::string(test.param); });

}  // namespace
}  // namespace takin::differential
