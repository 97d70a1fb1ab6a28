// Syntax errors of generated parsers with deciders: at the first token that no stack can shift,
// whatever the deciders have picked, and with all the tokens that some stack could shift there.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <set>
#include <sstream>

#include "differential/recording.h"
#include "kit/grammars.h"
#include "tables/make_plan.h"

namespace takin::differential::errors {
namespace {

using kit::operator+;
using tables::Action;

const kit::Command careful{"-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Wconversion", "-Werror"};
const kit::Command c_compiler =
    kit::Command{"cc", "-std=c99", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"} +
    careful;

// The telling cases that the inputs have met.
struct Tally {
  std::size_t early_stops = 0;  // Before the first bad token.
  std::size_t repetitions = 0;  // Errors that are not reported again.
};

// Follows every option of every decision, on whole stacks.
class Oracle {
public:
  Oracle(const Grammar& grammar, const tables::ParserPlan& plan, Tally& met)
      : grammar_(grammar), plan_(plan), met_(met) {}

  // What errors.inc prints for the errors. Only the moves are taken from `run`.
  [[nodiscard]] std::string errors(const Sentence& input, const kit::Run& run) {
    using Kind = kit::Move::Kind;
    std::string text;
    Stack stack{tables::start_state};
    Stack resumed = stack;
    std::size_t at = 0;
    std::size_t resumed_at = 0;
    std::size_t unreported = 0;
    int quiet = 0;
    for (const kit::Move& move : run.moves) {
      if (move.kind == Kind::shift) {
        stack = shifted(stack, token_at(input, at++));
        --quiet;
      } else if (move.kind == Kind::reduce) {
        stack = reduced(stack, move.rule);
      } else if (move.kind == Kind::pop) {
        stack.pop_back();
      } else if (move.kind == Kind::discard) {
        ++at;
      } else if (move.kind == Kind::shift_error) {
        resumed = stack = shifted(stack, error_token);
        resumed_at = at;
      } else if (move.kind == Kind::reject && std::exchange(quiet, 3) <= 0) {
        const auto [bad, stacks] = advance({resumed}, input, resumed_at);
        met_.early_stops += bad > at ? 1 : 0;
        met_.repetitions += bad < unreported ? 1 : 0;
        if (bad < unreported) continue;
        unreported = bad + 1;
        text += fmt::format("{}:{}[{}]", bad, raw(token_at(input, bad)), expected(stacks));
      }
    }
    return text;
  }

  // What it prints for a push parser that takes the first `count` tokens without stopping.
  [[nodiscard]] std::string prompts(const Sentence& input, std::size_t count) const {
    std::string text;
    Stacks stacks{{tables::start_state}};
    for (std::size_t at = 0; at < count; stacks = after(stacks, token_at(input, at++))) {
      text += '(' + expected(stacks) + ')';
    }
    return text;
  }

private:
  using Stack = std::vector<tables::StateId>;
  using Stacks = std::set<Stack>;

  static SymbolId token_at(const Sentence& input, std::size_t at) {
    return at < input.size() ? input[at] : end_token;
  }

  [[nodiscard]] std::vector<Action> options(const Stack& stack, SymbolId token) const {
    const Action action = plan_.action(stack.back(), token);
    return action.is(Action::Kind::decide) ? plan_.deciders.decisions[action.decision()].options
                                           : std::vector{action};
  }

  [[nodiscard]] Stack shifted(Stack stack, SymbolId token) const {
    const std::vector<Action> all = options(stack, token);
    stack.push_back(std::ranges::find(all, Action::Kind::shift, &Action::kind)->target());
    return stack;
  }

  [[nodiscard]] Stack reduced(Stack stack, RuleId rule) const {
    stack.resize(stack.size() - grammar_[rule].rhs.size());
    stack.push_back(plan_.go(stack.back(), grammar_[rule].lhs));
    return stack;
  }

  [[nodiscard]] Stacks after(const Stacks& before, SymbolId token) const {
    // Empty rules can push for ever, but the inputs are too short to need that much.
    constexpr std::size_t highest = 120;
    Stacks result;
    Stacks seen = before;
    for (std::vector<Stack> work(before.begin(), before.end()); !work.empty();) {
      const Stack stack = std::move(work.back());
      work.pop_back();
      for (const Action action : options(stack, token)) {
        if (action.is(Action::Kind::shift)) result.insert(shifted(stack, token));
        if (!action.is(Action::Kind::reduce)) continue;
        Stack next = reduced(stack, action.rule());
        if (next.size() <= highest && seen.insert(next).second) work.push_back(std::move(next));
      }
    }
    return result;
  }

  // The first token that no stack shifts, and the stacks before it.
  [[nodiscard]] std::pair<std::size_t, Stacks> advance(Stacks stacks, const Sentence& input,
                                                       std::size_t at) const {
    for (; at <= input.size(); ++at) {
      Stacks next = after(stacks, token_at(input, at));
      if (next.empty()) break;
      stacks = std::move(next);
    }
    return {at, stacks};
  }

  [[nodiscard]] std::string expected(const Stacks& stacks) const {
    std::vector<std::uint32_t> tokens;
    for (const SymbolId token : grammar_.tokens()) {
      if (token != error_token && !after(stacks, token).empty()) tokens.push_back(raw(token));
    }
    return fmt::format("{}", fmt::join(tokens, " "));
  }

  const Grammar& grammar_;
  const tables::ParserPlan& plan_;
  Tally& met_;
};

struct Flavour {
  enum class Interface : std::uint8_t { impure, pure, push, cxx };

  Interface interface;
  const char* back_end;
  bool is_reverse = false;
  bool has_lac = false;
};

std::string program(const Specification& specification, const Flavour& flavour) {
  static constexpr std::array heads{
      "%code { static int yylex(void); static void yyerror(const char *); }",
      "%define api.pure full %locations %code { static int yylex(YYSTYPE *, YYLTYPE *);"
      " static void yyerror(YYLTYPE *, const char *); }",
      "%define api.pure full %locations %define api.push-pull push"
      " %code { static void yyerror(YYLTYPE *, const char *); }",
      "%language \"c++\" %locations %define api.value.type variant %token <int> UNUSED"
      " %code { static int yylex(yy::parser::value_type *, yy::location *); }"};
  std::string rules = kit::write_yacc(specification, [](RuleId) { return std::string(); });
  // After the other tokens, which keep their numbers.
  rules.insert(rules.find("%%"),
               fmt::format("{}\n", heads[static_cast<std::size_t>(flavour.interface)]));
  return fmt::format(
      "%code top {{\n#include <stdio.h>\n#include <stdlib.h>\n}}\n%define lr.type auto\n"
      "%define parse.error custom\n{}{}{}%%\n#include \"errors.inc\"\n",
      flavour.is_reverse ? "%define parse.scan reverse\n" : "",
      flavour.has_lac ? "%define parse.lac full\n" : "", rules);
}

// A decider is misled by the start of one sentence with the end of another.
std::vector<Sentence> misleading_inputs(const Grammar& grammar, const tables::ParserPlan& plan,
                                        Random& random) {
  std::vector<Sentence> inputs = test_inputs(grammar, plan, 100, random, 30);
  const tables::RuntimeTables tables(grammar, plan);
  for (std::size_t left = 2000, count = inputs.size(); left > 0 && inputs.size() < 300; --left) {
    Sentence input = inputs[random.below(count)];
    const Sentence& other = inputs[random.below(count)];
    input.resize(random.below(input.size() + 1));
    input.insert(input.end(),
                 other.end() - static_cast<std::ptrdiff_t>(random.below(other.size() + 1)),
                 other.end());
    const kit::Run run = kit::run(tables, input);
    const auto stop = std::ranges::find(run.moves, kit::Move::Kind::reject, &kit::Move::kind);
    const bool is_misled =
        stop != run.moves.end() &&
        std::cmp_less(
            std::ranges::count(run.moves.begin(), stop, kit::Move::Kind::shift, &kit::Move::kind),
            run.errors[0].position);
    if (run.outcome != kit::Outcome::looping && (is_misled || left % 40 == 0))
      inputs.push_back(std::move(input));
  }
  return inputs;
}

void expect_exact_errors(const Specification& specification, tables::ParserPlan plan,
                         Flavour flavour, Random& random, Tally& met) {
  const Grammar& grammar = specification.grammar;
  flavour.is_reverse = flavour.is_reverse && plan.deciders.is_finite();
  if (flavour.is_reverse) add_prescan(grammar, plan.deciders);
  const std::vector<Sentence> inputs = misleading_inputs(grammar, plan, random);
  const bool is_class = flavour.interface == Flavour::Interface::cxx;
  const kit::Scratch scratch;
  scratch.write("g.y", program(specification, flavour));
  scratch.must_run(takin_bison(flavour.back_end) + kit::Command{"-o", "g.c", "g.y"});
  // Short inputs then pass many checkpoints, and make the stack move.
  scratch.must_run((is_class ? kit::Command{"c++", "-std=c++11"} + careful : c_compiler) +
                   kit::Command{"-DYYCHECKPOINT_SPACING=2", "-DYYINITDEPTH=4", "-I",
                                kit::source_path("tests/differential"), "g.c"});
  std::istringstream lines(scratch.must_run({"./a.out"}, as_codes(specification, inputs)).out);
  const tables::RuntimeTables tables(grammar, plan);
  Oracle oracle(grammar, plan, met);
  for (const Sentence& input : inputs) {
    SCOPED_TRACE(as_codes(specification, {&input, 1}));
    std::string line;
    std::getline(lines, line);
    const kit::Run run = kit::run(tables, input);
    if (flavour.interface == Flavour::Interface::push) {
      const auto stop = std::ranges::find(run.moves, kit::Move::Kind::reject, &kit::Move::kind);
      const std::size_t count = (stop == run.moves.end() ? run.moves.back() : *stop).tokens_read;
      ASSERT_THAT(line, testing::StartsWith(oracle.prompts(input, count)));
      for (std::size_t at = 0; (at = line.find('(')) != std::string::npos;) {
        line.erase(at, line.find(')') + 1 - at);
      }
    }
    // Lookahead correction stops earlier than `run`, so it can recover elsewhere.
    const auto comparable = [&](const std::string& text) {
      return flavour.has_lac ? text.substr(0, text.find(']')) : text;
    };
    ASSERT_EQ(comparable(line), comparable(oracle.errors(input, run)));
  }
}

Flavour flavour_for(std::size_t turn, Random& random) {
  using Interface = Flavour::Interface;
  static constexpr std::array interfaces{Interface::impure, Interface::push, Interface::pure,
                                         Interface::impure, Interface::push, Interface::impure,
                                         Interface::cxx};
  const bool has_tables = turn % 2 == 1;
  return {.interface = interfaces[turn % interfaces.size()],
          .back_end = has_tables ? "tables" : "direct",
          .is_reverse = random.one_in(3),
          .has_lac = has_tables && random.one_in(3)};
}

TEST(ErrorsWithDeciders, OfRandomGrammarsAreThoseOfAllStacks) {
  Random random(40);
  Tally met;
  for (std::size_t tested = 0; tested < kit::trials(14) && !HasFailure();) {
    const std::string text = kit::random_twin_grammar(
        random,
        {.nonterminals = 2, .has_error_rules = tested % 3 != 0, .has_brackets = random.one_in(2)});
    const Specification specification = kit::read_specification(text);
    const auto plan = quickly_decided_plan(specification);
    if (!plan) continue;
    SCOPED_TRACE(text);
    expect_exact_errors(specification, *plan, flavour_for(tested++, random), random, met);
  }
  EXPECT_GE(met.early_stops, kit::quota(5));
}

// Only the token after a group tells what it is, but only a `b` can hold a 'w'.
const std::string misled_rules = R"(%%
s: | s t | s error 'i' { yyerrok; };
t: p a ')' 'x' | q b ')' 'y'; p: '('; q: '(';
a: | a 'i' | a '[' a ']' | a '(' t ')';
b: | b 'i' | b '[' b ']' | b '(' t ')' | b '[' 'w' ']';)";

TEST(ErrorsWithDeciders, OfTheHardCasesAreThoseOfAllStacks) {
  Random random(41);
  Tally met;
  std::size_t turn = 0;
  for (const std::string& text : {
           kit::read_file(kit::source_path("tests/cases/lr-regular/intro.bnf")),
           kit::read_file(kit::source_path("tests/cases/lr-regular/rescan.bnf")),
           kit::read_file(kit::source_path("tests/cases/field/arrow_defaults.bnf")),
           // Each scan reaches past the start of the next.
           std::string("%% s: | s a 'c' 'x' | s b 'c' 'y' | s p 'x' 'c' | s q 'x' 'y';"
                       "a: ; b: ; p: ; q: ;"),
           // Empty rules add edges to tops that have already been reduced.
           std::string("%% s: a l 'x' | b l 'y'; a: 'c'; b: 'c'; l: | 'l' e l e e; e: f f; f: ;"),
       }) {
    SCOPED_TRACE(text);
    const Specification specification = kit::read_specification(text);
    const tables::ParserPlan plan = kit::decided_plan(specification).value();
    ASSERT_FALSE(plan.deciders.decisions.empty());
    expect_exact_errors(specification, plan, flavour_for(++turn, random), random, met);
  }
}

TEST(ErrorsWithDeciders, AreFoundBeyondTheStopWithEveryInterface) {
  using Interface = Flavour::Interface;
  Random random(42);
  Tally met;
  const Specification specification = kit::read_specification(misled_rules);
  const tables::ParserPlan plan = kit::decided_plan(specification).value();
  for (const Flavour flavour : {Flavour{Interface::impure, "tables"},
                                {Interface::pure, "tables", false, true},
                                {Interface::push, "direct"},
                                {Interface::cxx, "direct"}}) {
    expect_exact_errors(specification, plan, flavour, random, met);
  }
  EXPECT_GT(met.early_stops, 0);
  EXPECT_GT(met.repetitions, 0);
}

// Reads characters. `!` is the lexer's own error, and a digit repeats what follows 10^n times.
std::string run_on_characters(const std::string& grammar, const std::vector<std::string>& texts,
                              const kit::Command& flags = {}) {
  const kit::Scratch scratch;
  scratch.write("g.y", R"(%code top {
#include <stdio.h>
#include <stdlib.h>
static size_t largest;
static void *noted(size_t size) { if (size > largest) largest = size; return malloc(size); }
#define YYMALLOC noted
}
%code { static int yylex(void); static void yyerror(const char *m) { printf("%d %s|", yylval, m); } }
)" + grammar + R"(
%%
static const char *at;
static int repeats, count;
static int yylex(void) {
  yylval = count++;
  if (*at >= '0' && *at <= '9') { repeats = 1; for (int n = *at++ - '0'; n > 0; --n) repeats *= 10; }
  if (repeats > 1) { --repeats; return *at; }
  return *at == '!' ? (++at, YYerror) : *at ? *at++ : 0;
}
int main(int argc, char **argv) {
  at = argv[argc - 1];
  yyparse();
  printf("%d errors%s\n", yynerrs, largest > 100000 ? ", much memory" : "");
  return 0;
})");
  scratch.must_run({kit::takin_path(), "generate", "g.y", "-Dparse.error=detailed"});
  scratch.must_run(c_compiler + flags + kit::Command{"g.tab.c"});
  std::string output;
  for (const std::string& text : texts) output += scratch.must_run({"./a.out", text}).out;
  return output;
}

const std::string two_readings = "%% s: a 'l'+ 'x' | b 'l'+ 'y' | b 'l'+ 'm' 'y'; a: 'c'; b: 'c';";

TEST(ErrorsWithDeciders, NameTheTokensOfEveryReading) {
  EXPECT_EQ(run_on_characters(two_readings, {"cl", "c5lc", "cl!"}),
            "2 syntax error, unexpected end of file, expecting 'l' or 'x' or 'y' or 'm'|1 errors\n"
            "100001 syntax error, unexpected 'c', expecting 'l' or 'x' or 'y' or 'm'|"
            "1 errors, much memory\n"
            "0 errors\n");
}

TEST(ErrorsWithDeciders, AreTheParsersOwnOnceTheMovesAreSpent) {
  const std::string output = run_on_characters(two_readings, {"cl"}, {"-DYYMAXREPLAY(n)=(n)"});
  EXPECT_THAT(output, testing::StartsWith("2 syntax error, unexpected end of file, expecting"));
  EXPECT_THAT(output, testing::Not(testing::HasSubstr("'x' or 'y'")));
}

TEST(ErrorsWithDeciders, AreReportedOnce) {
  // The parser stops at the 'w', recovers at the 'i', and stops again at the '[' after it.
  EXPECT_EQ(run_on_characters(misled_rules, {"([w]i[]i)xi()z"}),
            "9 syntax error, unexpected 'x', expecting 'y'|"
            "13 syntax error, unexpected invalid token, expecting 'x' or 'y'|2 errors\n");
}

TEST(ErrorsWithDeciders, NeedLittleMemoryWhereScansAlwaysOverlap) {
  EXPECT_EQ(
      run_on_characters("%% s: l | l a 'c' 'x' | l b 'c' 'c' 'y'; l: | l d 'c'; a: ; b: ; d: ;",
                        {"6cy", "6cz"}),
      "0 errors\n1000000 syntax error, unexpected invalid token, expecting end of file or "
      "'c' or 'x' or 'y'|1 errors\n");
}

}  // namespace
}  // namespace takin::differential::errors
