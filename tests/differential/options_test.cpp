// The options of yacc.c and lalr1.cc in combination: against Bison, and for the parsers that Bison
// cannot write, against the runtime.
#include <gmock/gmock.h>

#include "analysis/unrestricted_findings.h"
#include "differential/owning.h"
#include "differential/recording.h"
#include "kit/grammars.h"
#include "kit/runs.h"
#include "tables/make_plan.h"
#include "tools/covers/ll_cover.h"

namespace takin::differential {
namespace {

using kit::operator+;
using Language = Dialect::Language;

// Now and then the lexer reports an error itself, or returns a token that the grammar lacks.
void add_lexical_errors(std::vector<Sentence>& inputs, Random& random) {
  for (Sentence& input : inputs) {
    if (!input.empty() && random.one_in(6))
      input[random.below(input.size())] = random.one_in(2) ? error_token : undefined_token;
  }
}

// Yacc's defaults can make a parser loop where no action sees it.
bool is_tame(const Grammar& grammar) {
  return lr::resolve(grammar, lr::construct(grammar, lr::Construction::lalr)).conflicts.empty();
}

void compare_with_bison(Language language, std::uint64_t seed) {
  Random random(seed);
  Grammar grammar = kit::grammar_from("%%\ns: ;");
  while (grammar.rules().size() < 7 || !is_tame(grammar)) {
    grammar = kit::grammar_from(kit::random_grammar(random, {.tokens = 6,
                                                             .nonterminals = 4,
                                                             .most_alternatives = 4,
                                                             .has_precedence = random.one_in(2),
                                                             .has_error_rules = true}));
  }
  Dialect dialect = random_dialect(language, random);
  const bool has_lac = random.one_in(3);
  if (has_lac) dialect.declarations += "%define parse.lac full\n";
  if (random.one_in(5)) dialect.declarations += "%define lr.default-reduction consistent\n";
  const std::string program = owning_program(grammar, dialect, random);
  SCOPED_TRACE(program);
  std::vector<Sentence> inputs = test_inputs(grammar, kit::lalr_plan(grammar), 120, random, 60);
  add_lexical_errors(inputs, random);
  const auto expected = run_owning(program, dialect, {"bison"}, inputs);
  const auto found = run_owning(
      program, dialect, takin_bison(has_lac || random.one_in(2) ? "tables" : "direct"), inputs);
  ASSERT_EQ(found.size(), inputs.size());
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    ASSERT_EQ(found[i], expected[i]);
    // A push parser that ends before it wants its first token leaves that to the caller.
    if (dialect.push_pull != "pull") continue;
    ASSERT_THAT(found[i], testing::EndsWith(", 0 leaked\n"));
  }
}

class OptionsOfC : public testing::TestWithParam<std::size_t> {};
class OptionsOfCxx : public testing::TestWithParam<std::size_t> {};

TEST_P(OptionsOfC, ActAsInBison) {
  compare_with_bison(Language::c, GetParam());
}

TEST_P(OptionsOfCxx, ActAsInBison) {
  compare_with_bison(static_cast<Language>(1 + GetParam() % 3), GetParam());
}

INSTANTIATE_TEST_SUITE_P(, OptionsOfC, testing::Range(std::size_t{0}, kit::trials(30)));
INSTANTIATE_TEST_SUITE_P(, OptionsOfCxx, testing::Range(std::size_t{0}, kit::trials(9)));

std::string reductions_in(const std::string& log) {
  std::string text;
  for (std::size_t at = 0; (at = log.find('r', at)) != std::string::npos; ++at) {
    if (log[at + 1] >= '0' && log[at + 1] <= '9') text += log.substr(at, log.find(' ', at) - at);
  }
  return text;
}

// Nothing for a non-sentence.
using Expected = std::optional<std::vector<RuleId>>;

void expect_reductions(const Grammar& grammar, const Dialect& dialect, const kit::Command& flags,
                       std::span<const Sentence> inputs,
                       const std::function<Expected(const Sentence&)>& parse, Random& random) {
  const std::string program = owning_program(grammar, dialect, random);
  SCOPED_TRACE(program);
  const auto logs =
      run_owning(program, dialect, kit::Command{kit::takin_path(), "generate"} + flags, inputs);
  ASSERT_EQ(logs.size(), inputs.size());
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const Expected expected = parse(inputs[i]);
    if (!expected) {
      ASSERT_THAT(logs[i], testing::ContainsRegex("status (1|12), 0 leaked\n$"));
      continue;
    }
    if (expected->size() >= 2000) continue;
    ASSERT_THAT(logs[i], testing::EndsWith("status 0, 0 leaked\n"));
    std::string reductions;
    for (const RuleId rule : *expected) reductions += 'r' + std::to_string(raw(rule));
    ASSERT_EQ(reductions_in(logs[i]), reductions);
  }
}

// Mostly C, which compiles several times as fast.
Dialect unsteered_dialect(std::size_t trial, Random& random) {
  Dialect dialect = random_dialect(
      trial % 3 == 2 ? static_cast<Language>(1 + trial / 3 % 3) : Language::c, random);
  dialect.steers = false;
  return dialect;
}

void expect_plan(const Grammar& grammar, const tables::ParserPlan& plan, const Dialect& dialect,
                 const kit::Command& flags, Random& random) {
  std::vector<Sentence> inputs = test_inputs(grammar, plan, 100, random, 150);
  add_lexical_errors(inputs, random);
  const tables::RuntimeTables tables(grammar, plan);
  expect_reductions(
      grammar, dialect, flags, inputs,
      [&](const Sentence& input) {
        const kit::Run run = kit::run(tables, input);
        return run.is_sentence() ? Expected(run.reductions()) : std::nullopt;
      },
      random);
}

class OwnParsers : public testing::TestWithParam<std::size_t> {
protected:
  Random random{GetParam()};
  Dialect dialect = unsteered_dialect(GetParam(), random);
  const kit::Command back_end{random.one_in(2) ? "-Dparse.backend=tables"
                                               : "-Dparse.backend=direct"};
};

TEST_P(OwnParsers, DecidersKeepEveryValue) {
  static constexpr std::array names{"lr-regular/intro", "lr-regular/rescan",
                                    "field/arrow_defaults"};
  const Specification specification = kit::read_specification(kit::read_file(
      kit::source_path("tests/cases") / (names[GetParam() / 2 % 3] + std::string(".bnf"))));
  if (GetParam() % 3 == 0) dialect.push_pull = "push";
  if (GetParam() % 6 == 0) dialect.declarations += "%define parse.scan reverse\n";
  expect_plan(specification.grammar, kit::decided_plan(specification).value(), dialect, back_end,
              random);
}

TEST_P(OwnParsers, TopDownParsersReduceInTheSameOrder) {
  dialect.push_pull = "pull";
  if (random.one_in(2)) dialect.errors = "";
  const std::size_t k = 1 + GetParam() % 4 / 2 + GetParam() % 8 / 7;
  const auto has_cover = [](const Grammar& grammar, std::size_t tokens) {
    try {
      return to_ll_cover(grammar, tokens, covers::Selection::by_lookahead, {})
                 .cover.grammar.rules()
                 .size() > 10;
    } catch (const covers::Impossible&) {
      return false;
    }
  };
  while (true) {
    const Specification specification =
        kit::read_specification(kit::random_grammar(random, {.tokens = 4, .nonterminals = 4}));
    if (!has_cover(specification.grammar, k) || (k > 1 && has_cover(specification.grammar, k - 1)))
      continue;
    const auto plan = kit::decided_plan(specification);
    if (plan) return expect_plan(specification.grammar, *plan, dialect, {"--top-down"}, random);
  }
}

TEST_P(OwnParsers, UnrestrictedParsersKeepEveryValue) {
  static constexpr std::array names{"g1",          "g10",     "g4", "g10_growing", "g3", "g6",
                                    "pruned_goto", "g9prime", "g5", "g7",          "g2", "g8"};
  const Specification specification = kit::read_specification(
      kit::read_file(kit::source_path("tests/cases/unrestricted") /
                     (names[GetParam() % names.size()] + std::string(".bnf"))));
  const Grammar& grammar = specification.grammar;
  const auto plan =
      tables::make_plan(grammar, analysis::choose_unrestricted_table(specification, {}).table,
                        tables::DefaultReductions::accepting);
  unrestricted::Sampler sampler(grammar, 1, {});
  std::vector<Sentence> inputs;
  for (std::size_t i = 0; i < 200; ++i) {
    inputs.push_back(i % 5 == 0 ? sampler.sample(i / 4) : inputs[i / 5 * 5]);
    if (i % 5 != 0) kit::damage(grammar, inputs.back(), random);
  }
  add_lexical_errors(inputs, random);
  const tables::RuntimeTables tables(grammar, plan);
  expect_reductions(
      grammar, dialect, back_end, inputs,
      [&](const Sentence& input) -> Expected {
        const kit::Run run = kit::run(tables, input);
        return run.is_sentence() ? Expected(run.reductions()) : std::nullopt;
      },
      random);
}

INSTANTIATE_TEST_SUITE_P(, OwnParsers, testing::Range(std::size_t{0}, kit::trials(9)));

}  // namespace
}  // namespace takin::differential
