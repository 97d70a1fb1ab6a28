// Generated parsers that fork, against Bison's GLR parsers and against a count of the parses.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <map>
#include <regex>
#include <sstream>

#include "analysis/table_choice.h"
#include "differential/owning.h"
#include "differential/recording.h"
#include "kit/grammars.h"
#include "tools/sampling/sampler.h"

namespace takin::differential {
namespace {

using kit::operator+;
using testing::EndsWith;
using testing::HasSubstr;

const kit::Command strict_flags{"-Wall", "-Wextra", "-Werror", "-fsanitize=address,undefined",
                                "-fno-sanitize-recover=all"};

enum class Settling : std::uint8_t { nothing, by_dprec, by_merge };

std::string forking_program(const Specification& specification, Settling settling, bool steers,
                            Random& random) {
  const Grammar& grammar = specification.grammar;
  std::string typed;
  for (const SymbolId symbol : IdRange<SymbolId>(built_in_token_count, grammar.symbols().size())) {
    if (symbol != grammar[accept_rule].lhs) typed += ' ' + kit::plain_name(grammar, symbol);
  }
  const auto action_of = [&](RuleId rule) {
    std::string values;
    for (std::size_t i = 0; i < grammar[rule].rhs.size(); ++i) {
      if (grammar[rule].rhs[i] != error_token) values += fmt::format("${}, ", i + 1);
    }
    const std::string steering =
        !steers ? ""
                : fmt::format("if (turn({})) {{ take($$); {}; }}", 3 + random.below(20),
                              random.pick(std::array{"YYERROR", "YYERROR", "YYABORT", "YYACCEPT"}));
    return fmt::format("{} {{ const int ids[] = {{{}0}}; $$ = reduce({}, &@$, ids); {} }}",
                       settling == Settling::by_merge ? "%merge <merge>"
                       : settling == Settling::by_dprec
                           ? fmt::format("%dprec {}", 1 + raw(rule) * 7 % 23)
                           : "",
                       values, raw(rule), steering);
  };
  return fmt::format(R"(%glr-parser %define api.pure %locations %union {{ int n; }}
%code {{
#include <stdio.h>
#include <stdlib.h>
#define MERGES {0:d}
#define YYMAXDEPTH 2000
static int yylex(YYSTYPE *, YYLTYPE *), merge(YYSTYPE, YYSTYPE), turn(int), take(int);
static int reduce(int, const YYLTYPE *, const int *);
static void yyerror(YYLTYPE *, const char *), destroy(int, int);
}}
%type <n>{1}
%destructor {{ destroy($$, 0); }} <n>
%destructor {{ destroy($$, 1); }} {2}
{3}%%
#include "forking.inc"
)",
                     settling == Settling::by_merge, typed,
                     kit::plain_name(grammar, grammar.start()),
                     kit::write_yacc(specification, action_of));
}

std::vector<std::string> run_forking(const std::string& program, const kit::Command& generator,
                                     const std::string& codes) {
  const kit::Scratch scratch;
  scratch.write("g.y", program);
  scratch.must_run(generator + kit::Command{"-o", "g.c", "g.y"});
  scratch.must_run(kit::Command{"cc", "-I", kit::source_path("tests/differential"), "g.c"} +
                   (generator[0] == "bison" ? kit::Command{"-w"} : strict_flags));
  std::vector<std::string> logs;
  std::istringstream lines(scratch.must_run({"timeout", "60", "./a.out"}, codes).out);
  for (std::string line; std::getline(lines, line);) logs.push_back(line);
  return logs;
}

Specification random_conflicting_grammar(Random& random, const kit::GrammarShape& shape) {
  for (;;) {
    Specification specification = kit::read_specification(kit::random_grammar(random, shape));
    const analysis::ParserTable lalr = analysis::build_table(specification, lr::Construction::lalr);
    if (specification.grammar.rules().size() <= 4 || lalr.open_conflicts.empty()) continue;
    try {
      std::ignore = Sampler(specification.grammar, 0);
      return specification;
    } catch (const LimitExceeded&) {
      continue;  // Every sentence needs the error token.
    }
  }
}

// Every third is damaged.
std::vector<Sentence> short_inputs(const Grammar& grammar, Random& random) {
  Sampler sampler(grammar, random.below(1000));
  std::vector<Sentence> inputs;
  for (std::size_t i = 0; i < 60; ++i) {
    inputs.push_back(sampler.sample(1 + i / 6));
    if (i % 3 == 0) kit::damage(grammar, inputs.back(), random);
    if (inputs.back().size() > 12) inputs.pop_back();
  }
  return inputs;
}

// The number of parses, by trying every way to cut the input.
class ParseCounter {
public:
  static constexpr std::uint64_t endless = UINT64_MAX;

  ParseCounter(const Grammar& grammar, const Sentence& input) : grammar_(grammar), input_(input) {
    for (std::size_t length = 0; length <= input.size(); ++length) {
      for (std::size_t from = 0; from + length <= input.size(); ++from) fill(from, from + length);
    }
  }

  [[nodiscard]] std::uint64_t of(SymbolId symbol, std::size_t from, std::size_t to) const {
    if (grammar_.is_token(symbol)) return to == from + 1 && input_[from] == symbol ? 1 : 0;
    const auto found = counts_.find({symbol, from, to});
    return found == counts_.end() ? 0 : found->second;
  }

private:
  static std::uint64_t capped(double count) {
    return count > 1e15 ? endless : static_cast<std::uint64_t>(count);
  }

  // A count that still rises after as many rounds as there are symbols comes from a cycle.
  void fill(std::size_t from, std::size_t to) {
    const std::size_t rounds = grammar_.symbols().size();
    for (std::size_t round = 0; round < 3 * rounds; ++round) {
      bool has_risen = false;
      for (const SymbolId symbol : grammar_.symbols()) {
        if (grammar_.is_token(symbol)) continue;
        double count = 0;
        for (const RuleId rule : grammar_.rules_of(symbol))
          count += ways(grammar_[rule].rhs, from, to);
        std::uint64_t& known = counts_[{symbol, from, to}];
        const std::uint64_t before = known;
        known = round >= rounds && capped(count) != known ? endless : capped(count);
        has_risen = has_risen || known != before;
      }
      if (!has_risen) return;
    }
  }

  [[nodiscard]] double ways(std::span<const SymbolId> symbols, std::size_t from,
                            std::size_t to) const {
    if (symbols.empty()) return from == to ? 1 : 0;
    double count = 0;
    for (std::size_t cut = from; cut <= to; ++cut) {
      const auto first = static_cast<double>(of(symbols[0], from, cut));
      if (first > 0) count += first * ways(symbols.subspan(1), cut, to);
    }
    return count;
  }

  const Grammar& grammar_;
  const Sentence& input_;
  std::map<std::tuple<SymbolId, std::size_t, std::size_t>, std::uint64_t> counts_;
};

std::string expected_of_merging(const Grammar& grammar, const Sentence& input) {
  const std::uint64_t count = ParseCounter(grammar, input).of(grammar.start(), 0, input.size());
  if (count == 0) return "status 1, 0 leaked";
  if (count == ParseCounter::endless) return "syntax is ambiguous";
  return fmt::format("count={} status 0, 0 leaked", count);
}

kit::Command either_back_end(std::size_t trial) {
  return takin_bison(trial % 2 == 0 ? "direct" : "tables");
}

void expect_same_outcome(const std::string& ours, const std::string& bisons, Settling settling) {
  EXPECT_THAT(ours, EndsWith(" 0 leaked"));
  static const std::regex syntax_error(R"(syntax error at \d+)");
  if (std::smatch error; std::regex_search(bisons, error, syntax_error)) {
    EXPECT_THAT(ours, HasSubstr(error.str()));
  } else if (bisons.find("status 0") != std::string::npos) {
    EXPECT_EQ(ours, bisons);
  } else if (bisons.find("status 1") != std::string::npos && settling != Settling::by_dprec) {
    // With %dprec, Bison can stop at a tie between two readings that both lose to a third.
    EXPECT_THAT(ours, HasSubstr("status 1"));
  }
}

TEST(Forks, GiveTheResultsOfBisonsGlrParsers) {
  Random random(150);
  std::size_t accepted = 0;
  for (std::size_t trial = 0; trial < kit::trials(12) && !HasFailure(); ++trial) {
    const Specification specification =
        random_conflicting_grammar(random, {.has_precedence = trial % 6 == 3 || trial % 6 == 4});
    const auto settling = static_cast<Settling>(trial % 3);
    const std::string program = forking_program(specification, settling, false, random);
    const std::vector<Sentence> inputs = short_inputs(specification.grammar, random);
    const std::string codes = as_codes(specification, inputs);
    SCOPED_TRACE(program);
    const auto ours = run_forking(program, either_back_end(trial), codes);
    const auto bisons = run_forking(program, {"bison"}, codes);
    ASSERT_EQ(ours.size(), inputs.size());
    ASSERT_EQ(bisons.size(), inputs.size());
    for (std::size_t i = 0; i < inputs.size() && !HasFailure(); ++i) {
      SCOPED_TRACE(as_codes(specification, std::span(&inputs[i], 1)));
      // With empty rules, Bison can merge a reading twice. The number of parses then decides.
      if (settling == Settling::by_merge && ours[i] != bisons[i]) {
        const std::string right = expected_of_merging(specification.grammar, inputs[i]);
        EXPECT_THAT(ours[i], HasSubstr(right));
        if (bisons[i].find(right) == std::string::npos) continue;
      }
      expect_same_outcome(ours[i], bisons[i], settling);
      accepted += bisons[i].find("status 0") != std::string::npos ? 1U : 0U;
    }
  }
  EXPECT_GE(accepted, kit::quota(100));
}

// These grammars have empty rules, hidden left recursion and cycles.
TEST(Forks, MergeEveryParse) {
  Random random(151);
  std::size_t ambiguous = 0;
  for (std::size_t trial = 0; trial < kit::trials(8) && !HasFailure(); ++trial) {
    const Specification specification = random_conflicting_grammar(random, {.tokens = 2});
    const Grammar& grammar = specification.grammar;
    const std::string program = forking_program(specification, Settling::by_merge, false, random);
    std::vector<Sentence> inputs = short_inputs(grammar, random);
    std::erase_if(inputs, [](const Sentence& input) { return input.size() > 6; });
    SCOPED_TRACE(program);
    const auto logs = run_forking(program, either_back_end(trial), as_codes(specification, inputs));
    ASSERT_EQ(logs.size(), inputs.size());
    for (std::size_t i = 0; i < inputs.size() && !HasFailure(); ++i) {
      const std::string right = expected_of_merging(grammar, inputs[i]);
      EXPECT_THAT(logs[i], HasSubstr(right)) << as_codes(specification, std::span(&inputs[i], 1));
      ambiguous += right.starts_with("status") || right.starts_with("count=1 ") ? 0U : 1U;
    }
  }
  EXPECT_GE(ambiguous, kit::quota(30));
}

TEST(Forks, DestroyEachValueOnceWhateverActionsDo) {
  Random random(152);
  for (std::size_t trial = 0; trial < kit::trials(6) && !HasFailure(); ++trial) {
    const Specification specification =
        random_conflicting_grammar(random, {.tokens = 2, .has_error_rules = true});
    const Settling settling = trial % 3 == 0 ? Settling::by_dprec : Settling::by_merge;
    const std::string program = forking_program(specification, settling, true, random);
    const std::vector<Sentence> inputs = short_inputs(specification.grammar, random);
    SCOPED_TRACE(program);
    const auto logs = run_forking(program, either_back_end(trial), as_codes(specification, inputs));
    EXPECT_EQ(logs.size(), inputs.size());
    EXPECT_THAT(logs, testing::Each(EndsWith(" 0 leaked")));
  }
}

TEST(Forks, DestroyEachValueOnceInClasses) {
  Random random(153);
  for (const auto language : {Dialect::Language::cxx_union, Dialect::Language::cxx_constructor}) {
    const Grammar grammar = kit::grammar_from(R"(%%
      s: %empty | s e ';' | s error ';';
      e: e '+' e | 'n' | '(' e ')' | o 'n' '!' ;
      o: %empty;)");
    Dialect dialect = random_dialect(language, random);
    dialect.declarations += "%glr-parser\n";
    if (dialect.has_variants()) dialect.declarations += "%skeleton \"glr2.cc\"\n";
    const std::vector<Sentence> inputs = short_inputs(grammar, random);
    const auto logs = run_owning(owning_program(grammar, dialect, random), dialect,
                                 either_back_end(static_cast<std::size_t>(language) / 2), inputs);
    EXPECT_EQ(logs.size(), inputs.size());
    EXPECT_THAT(logs, testing::Each(EndsWith(" 0 leaked\n")));
  }
}

// A C parser that reads its standard input, where each character's value is its position.
class ForkingProgram {
public:
  ForkingProgram(const std::string& grammar, const kit::Command& generator,
                 const kit::Command& flags = strict_flags) {
    scratch_.write("g.y", R"(%glr-parser %locations %define parse.error verbose
      %code {
      #include <stdio.h>
      static int yylex(void), live;
      static void yyerror(const char *);
      #define SAY(text) printf("%s<%c> ", text, yychar > 0 ? yychar : '-')
      })" + grammar + R"(
      %%
      static int yylex(void) {
        const int c = getchar();
        printf("%.*s", YYECHO && c != EOF, (const char[]){(char) c});
        yylloc.first_column = yylloc.last_column = ++yylval;
        live += c != EOF;
        return c;
      }
      static void yyerror(const char *message) { printf("[%s at %d]", message, yylloc.first_column); }
      int main(void) {
      #if YYDEBUG
        yydebug = 1;
      #endif
        printf("=%d", yyparse());
        return 0;
      })");
    scratch_.must_run(generator + kit::Command{"-o", "g.c", "g.y"});
    const bool echoes = std::ranges::count(flags, "-O2") == 0;
    scratch_.must_run(kit::Command{"cc", "g.c", echoes ? "-DYYECHO=1" : "-DYYECHO=0"} + flags);
  }

  [[nodiscard]] kit::Result run(const std::string& input) const {
    return scratch_.must_run({"timeout", "60", "./a.out"}, input);
  }

private:
  kit::Scratch scratch_;
};

void expect_same_as_bison(const std::string& grammar, const std::vector<std::string>& inputs) {
  const ForkingProgram bisons(grammar, {"bison"}, {"-w"});
  for (const std::size_t back_end : {0U, 1U}) {
    const ForkingProgram ours(grammar, either_back_end(back_end));
    for (const std::string& input : inputs) EXPECT_EQ(ours.run(input).out, bisons.run(input).out);
  }
}

TEST(Forks, DeferActionsAndMergeInBisonsOrder) {
  expect_same_as_bison(R"(
    %code { static int merge(int one, int other) { return 100 * one + other; } }
    %%
    s: %empty | s t ';' { printf("{%d}", $2); SAY("s"); } | s error ';' { SAY("error"); };
    t: a 'x' %merge <merge> { $$ = 1; } | b 'x' %merge <merge> { $$ = 2; }
     | a %merge <merge> { $$ = 3; } | b %merge <merge> { $$ = 4; }
     | a 'x' 'y' { SAY("y"); } | e { $$ = $1; };
    a: 'n' { printf("a%d", yylval); };
    b: 'n' { printf("b%d", yylloc.first_column); };
    e: e '+' e %merge <merge> { $$ = 2 * $1 + $3; } | '1' { $$ = 1; };)",
                       {"nx;", "n;", "nxy;", "1+1+1;n;", ";nx;"});
}

TEST(Forks, RunBisonsExampleOfDeclarationsAndCasts) {
  const std::filesystem::path example = "/usr/share/doc/bison/examples/c/glr/c++-types.y";
  if (!std::filesystem::exists(example)) GTEST_SKIP() << "this system leaves out /usr/share/doc";
  const auto output_with = [&](const kit::Command& generator) {
    const kit::Scratch scratch;
    scratch.must_run(generator + kit::Command{"-o", "c++-types.c", example.string()});
    scratch.must_run({"cc", "-fsanitize=address", "c++-types.c"});
    scratch.write("text", "T x = y;\nT (x) + y;\nT (x);\nT (y) = z + q;\nT (y y) = z;\nz + q;\n");
    const kit::Result result = scratch.must_run({"./a.out", "text"});
    return result.out + result.err;
  };
  const std::string ours = output_with({kit::takin_path(), "bison"});
  EXPECT_THAT(ours, HasSubstr("<OR>(<declare>(T, x), <cast>(x, T))"));
  EXPECT_EQ(ours, output_with({"bison"}));
}

// Whether `p` is an a or a b is decided by a scan, within a fork or over one.
TEST(Forks, MixWithDeciders) {
  expect_same_as_bison(R"(%%
    top: s { printf("%d", $1); };
    s: a list 'x' { $$ = 10 * $2 + 1; } | b list 'y' { $$ = 10 * $2 + 2; }
     | 'i' s %dprec 2 { $$ = 10 * $2 + 3; } | 'i' s 'e' s %dprec 1 { $$ = 100 * $2 + $4; };
    a: 'p';
    b: 'p';
    list: 'n' { $$ = 5; } | list 'n' | list '(' s ')' { $$ = $3; };)",
                       {"pnnx", "iipnxepnny", "pn(iipnyepnx)ny", "iipn(ipnxepny)xepny"});
}

TEST(Forks, TestPredicatesAtOnce) {
  expect_same_as_bison(R"(
    %code { static int is_new; }
    %%
    s: %empty | s t | s error '.' { SAY("error"); };
    t: '!' { is_new = !is_new; }
     | %?{ is_new } 'w' 'x' { SAY("new"); } | %?{ !is_new } 'w' 'x' { SAY("old"); }
     | 'e' 'f' %?{ $2 % 4 == 0 } { SAY("four"); } | 'e' 'f' %?{ $2 % 2 == 0 && $2 % 4 != 0 }
     | 'c' %?{ is_new } 'd' { SAY("d"); };)",
                       {"wx!wx", "efef", "!cd", "cd.wx", "wxef!cd"});
}

TEST(Forks, ReportTheFirstBadTokenAndAllThatCouldStandThere) {
  const ForkingProgram program(R"(%%
    s: %empty | s t | s error ';' { SAY("error"); };
    t: a 'x' 'y' | b 'x' 'z' | a 'x' | b 'x' ';' | a 'x' ';';
    a: 'n'; b: 'n';)",
                               takin_bison("tables"));
  EXPECT_EQ(program.run("n?;nxz").out,
            "n?[syntax error, unexpected invalid token, expecting 'x' at 2];error<-> nxz=0");
  EXPECT_THAT(program.run("nxx").out, HasSubstr("[syntax error, unexpected 'x' at 3]"));
}

TEST(Forks, ShowBothReadingsInATrace) {
  const kit::Result result =
      ForkingProgram("%debug %% e: e '+' e | 'n';", takin_bison("plain")).run("n+n+n");
  EXPECT_EQ(result.out, "n+n+n[syntax is ambiguous at 6]=1");
  EXPECT_THAT(result.err, HasSubstr(": e[ e[ e '+' e ] '+' e[ 'n' ] ]\n"));
  EXPECT_THAT(result.err, HasSubstr(": e[ e '+' e[ e '+' e[ 'n' ] ] ]\n"));
}

TEST(Forks, StopAtTheirLimits) {
  const std::string grammar = R"(
    %code { static int merge(int one, int other) { return one + other; } }
    %destructor { live -= 1; } <>
    %initial-action { (void) merge; }
    %code { __attribute__((destructor)) static void count(void) { printf(" %d live", live); } }
    %% e: e e e %merge <merge> { live -= 2; } | e e %merge <merge> { live -= 1; } | 'n';)";
  for (const char* limit : {"-DYYMAXFORKING(n)=5000", "-DYYMAXGRAPH=100000"}) {
    const ForkingProgram program(grammar, takin_bison("tables"),
                                 strict_flags + kit::Command{limit});
    EXPECT_THAT(program.run(std::string(300, 'n')).out,
                testing::ContainsRegex("too many readings.*=2 0 live"));
  }
}

TEST(Forks, TakePolynomialTime) {
  const kit::Command quick{"-O2", "-w", "-DYYMAXDEPTH=10000000"};
  const ForkingProgram triples("%% e: e e e | e e | 'n';", takin_bison("tables"), quick);
  EXPECT_THAT(triples.run(std::string(kit::large(300), 'n')).out, HasSubstr("syntax is ambiguous"));
  const ForkingProgram dangling(
      "%% l: s | l s; s: 'i' s %dprec 2 | 'i' s 'e' s %dprec 1 | 'x' | '{' l '}';",
      takin_bison("direct"), quick);
  for (const std::string_view part : {"iixex", "ixe", "i{ixex}e"}) {
    std::string text;
    while (text.size() < kit::large(2'500'000)) text += part;
    EXPECT_EQ(dangling.run(text + 'x').out, "=0");
  }
}

TEST(Forks, WorkWithTheBuiltInLexer) {
  const kit::Scratch scratch;
  scratch.write("g.y", R"(%glr-parser %define api.pure %locations
    %code { #include <stdio.h>
            static void yyerror(YYLTYPE *at, const char *text) { printf("%d-%d %s", at->first_column, at->last_column, text); } }
    %token NUMBER /[0-9]/ { $$ = *yytext - '0'; }
    %skip / +/
    %%
    s: %empty | s e ';' { printf("%d ", $2); };
    e: NUMBER | e '-' e %dprec 1 { $$ = $1 - $3; } | e '*' e %dprec 2 { $$ = $1 * $3; };
    %%
    int main(void) { return yyparse("9 - 2 * 3; 1 - 2 - 3;", 21) != 1; })");
  scratch.must_run({kit::takin_path(), "generate", "g.y"});
  scratch.must_run(kit::Command{"cc", "g.tab.c"} + strict_flags);
  EXPECT_EQ(scratch.must_run({"./a.out"}).out, "21 12-21 syntax is ambiguous");
}

TEST(Forks, HaveTheInterfacesOfBisonsClasses) {
  const std::string common = R"(%glr-parser %locations %header %parse-param {int &total}
    %code { static int yylex(yy::parser::value_type *, yy::parser::location_type *); }
    %token <TYPE> N %type <TYPE> e
    %%
    s: e { total = 1; std::cout << $1 << ' ' << @1; ACTION };
    e: N { $$ = $1; } | e '-' e %merge <merge> { $$ = MINUS($1, $3); };
    %%
    static int yylex(yy::parser::value_type *value, yy::parser::location_type *place) {
      static const char *next = "7-2-1";
      place->step();
      place->columns(1);
      if (*next < '0') return *next == 0 ? 0 : *next++;
      SET(*next++);
      return yy::parser::token::N;
    }
    void yy::parser::error(const location_type &, const std::string &message) { std::cout << message; }
    int main() { int total = 0; return yy::parser(total).parse() + total - 1; })";
  for (const auto& [head, type, expected] : std::vector<std::array<std::string, 3>>{
           {R"(%language "c++" %union { int n; } %code {
               static int merge(YYSTYPE one, YYSTYPE other) { return 10 * one.n + other.n; }
               #define MINUS(a, b) a - b
               #define SET(c) value->n = c - '0'
               #define ACTION if (yychar == YYEOF) yyparser.error(yylloc, "!"); })",
            "n", "46 1.1-5!"},
           {R"(%skeleton "glr2.cc" %define api.value.type variant %code {
               static std::string merge(const std::string &one, const std::string &other) { return one + " or " + other; }
               #define MINUS(a, b) "[a long text for " + a + b + "]"
               #define SET(c) value->emplace<std::string>(1, c)
               #define ACTION yyparser.error(yyla.location, "!"); })",
            "std::string",
            "[a long text for [a long text for 72]1] or [a long text for 7[a long text for 21]] "
            "1.1-5!"}}) {
    for (const kit::Command& generator : {kit::Command{"bison"}, takin_bison("tables")}) {
      const kit::Scratch scratch;
      scratch.write("g.y", head + '\n' + std::regex_replace(common, std::regex("TYPE"), type));
      scratch.must_run(generator + kit::Command{"-o", "g.cc", "g.y"});
      scratch.must_run(kit::Command{"c++", "g.cc"} +
                       (generator[0] == "bison" ? kit::Command{"-w"} : strict_flags));
      EXPECT_EQ(scratch.must_run({"./a.out"}).out, expected) << generator[0];
    }
  }
}

TEST(Forks, PassALocationToYyerrorInAPureParser) {
  const kit::Scratch scratch;
  scratch.write("g.y", R"(%glr-parser %define api.pure %locations
    %code { static int yylex(YYSTYPE *value, YYLTYPE *place) { *value = place->last_line = 7; return 'z'; }
            static int line;
            static void yyerror(YYLTYPE *place, const char *message) { line = message ? place->last_line : 0; } }
    %% s: 'a';
    %% int main(void) { return yyparse() + line; })");
  scratch.must_run({kit::takin_path(), "bison", "g.y"});
  scratch.must_run(kit::Command{"cc", "g.tab.c"} + strict_flags);
  EXPECT_EQ(scratch.run({"./a.out"}).status, 8);
}

}  // namespace
}  // namespace takin::differential
