// The examples of Debian's bison package, read where it installs them, must print the same with
// either generator. So must our own, whichever way they are turned into a parser.
#include <gmock/gmock.h>

#include "kit/process.h"

namespace takin::differential {
namespace {

using kit::operator+;

struct Example {
  std::string name;
  std::string folder;
  std::string grammar;
  std::vector<kit::Command> runs = {{}};  // Arguments. Each is tried with every input.
  kit::Command flex = {};
  kit::Command sources = {};
};

std::ostream& operator<<(std::ostream& out, const Example& example) {
  return out << example.name;
}

const std::array example_inputs{"1 + 2 * 3\n",
                                "(1+2)*3\n-4/2\n2^10\n",
                                "1 2 + 3 *\n4 n\n",
                                "1 + + 2\n3\n",
                                "(1 + \n2\n",
                                "1/0\n7\n",
                                "1 # 2\n5\n",
                                "",
                                "x = 2\nsqrt(x) * y\nsin(\n(* 3) + 1\n",
                                "one := 1\ntwo := one + one\n(two * 21)\n",
                                "a := 99999999999\n",
                                "1 +"};

class BisonsExamples : public testing::TestWithParam<Example> {
protected:
  const std::filesystem::path folder = "/usr/share/doc/bison/examples/" + GetParam().folder;

  [[nodiscard]] std::string outputs_with(const kit::Command& generator) const {
    const Example& example = GetParam();
    const kit::Scratch scratch;
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
      if (entry.is_regular_file()) scratch.write(entry.path().filename(), kit::read_file(entry));
    }
    const bool is_cxx = example.grammar.ends_with(".yy");
    const std::string parser =
        std::filesystem::path(example.grammar).replace_extension(is_cxx ? "cc" : "c");
    scratch.must_run(generator + kit::Command{"--header", "-o", parser, example.grammar});
    if (!example.flex.empty()) scratch.must_run(kit::Command{"flex"} + example.flex);
    scratch.must_run(kit::Command{is_cxx ? "c++" : "cc", "-o", "program", parser} +
                     example.sources + kit::Command{"-lm"});
    std::string text;
    for (const kit::Command& arguments : example.runs) {
      for (const char* input : example_inputs) {
        const kit::Result result = scratch.run(kit::Command{"./program"} + arguments, input);
        text += result.out + result.err + "status " + std::to_string(result.status) + '\n';
      }
    }
    return text;
  }
};

TEST_P(BisonsExamples, PrintTheSame) {
  if (!std::filesystem::exists(folder)) GTEST_SKIP() << "this system leaves out /usr/share/doc";
  const std::string expected = outputs_with({"bison"});
  EXPECT_THAT(expected, testing::HasSubstr("status 0"));
  EXPECT_EQ(outputs_with({kit::takin_path(), "bison"}), expected);
}

INSTANTIATE_TEST_SUITE_P(
    , BisonsExamples,
    testing::Values(Example{"calc", "c/calc", "calc.y", {{}, {"-p"}}},
                    Example{"rpcalc", "c/rpcalc", "rpcalc.y"},
                    Example{"mfcalc", "c/mfcalc", "mfcalc.y", {{}, {"-p"}}},
                    Example{"pushcalc", "c/pushcalc", "calc.y", {{}, {"-p"}}},
                    Example{"lexcalc",
                            "c/lexcalc",
                            "parse.y",
                            {{}, {"-p"}},
                            {"--header-file=scan.h", "-o", "scan.c", "scan.l"},
                            {"scan.c"}},
                    Example{"reccalc",
                            "c/reccalc",
                            "parse.y",
                            {{}},
                            {"--header-file=scan.h", "-o", "scan.c", "scan.l"},
                            {"scan.c"}},
                    Example{"bistromathic", "c/bistromathic", "parse.y", {{}}, {}, {"-lreadline"}},
                    Example{"simple", "c++", "simple.yy"},
                    Example{"variant", "c++", "variant.yy", {{}, {"50"}}},
                    Example{"variant11", "c++", "variant-11.yy", {{}, {"50"}}},
                    Example{"calcxx",
                            "c++/calc++",
                            "parser.yy",
                            {{"-"}},
                            {"-o", "scanner.cc", "scanner.ll"},
                            {"scanner.cc", "driver.cc", "calc++.cc"}}),
    [](const auto& test) { return test.param.name; });

class OwnExamples : public testing::Test, public kit::Scratch {
protected:
  void build(const kit::Command& generator, const std::string& grammar,
             const char* compiler = "cc") const {
    must_run(generator + kit::Command{"-o", "g.c", grammar});
    must_run({compiler, "-fsanitize=address,undefined", "g.c", "-o", "program"});
  }
  [[nodiscard]] std::string output_on(const std::string& input) const {
    const kit::Result result = run({"./program"}, input);
    return result.out + result.err + std::to_string(result.status);
  }

  const kit::Command generate{kit::takin_path(), "generate"};
};

TEST_F(OwnExamples, LalrCoverComputesTheSameThroughBisonAndByacc) {
  write("crossed.y", R"(%{
#include <stdio.h>
int yylex(void);
void yyerror(const char *message) { puts(message); }
%}
%define lr.type auto
%union { int n; }
%token <n> DIGIT
%type <n> line sum product
%%
lines: | lines line '\n' { printf("%d\n", $2); } ;
line: '<' sum '+' { $$ = $2; } | '<' product '*' { $$ = $2; }
    | '>' sum '*' { $$ = -$2; } | '>' product '+' { $$ = -$2; } ;
sum: DIGIT { $$ = $1; puts("sum"); } | DIGIT sum { $$ = $1 + $2; } ;
product: DIGIT { $$ = $1; puts("product"); } | DIGIT product { $$ = $1 * $2; } ;
%%
int yylex(void) {
  const int c = getchar();
  yylval.n = c - '0';
  return c == EOF ? 0 : c >= '0' && c <= '9' ? DIGIT : c;
}
int main(void) { return yyparse(); }
)");
  const std::string input = "<234+\n<234*\n>25*\n>25+\n<+\n";
  build(generate, "crossed.y");
  EXPECT_EQ(output_on(input), "sum\n9\nproduct\n24\nsum\n-7\nproduct\n-10\nsyntax error\n1");
  const std::string expected = output_on(input);
  must_run({kit::takin_path(), "transform", "crossed.y", "--to", "lalr", "-o", "cover.y"});
  for (const char* peer : {"bison", "byacc"}) {
    EXPECT_EQ(run({peer, "cover.y"}).err, "");
    build({peer}, "cover.y");
    EXPECT_EQ(output_on(input), expected);
  }
}

TEST_F(OwnExamples, LeftRecursiveCalculatorRunsTopDown) {
  const std::string grammar = kit::source_path("examples/layered.y");
  std::string sums = "8-4-2\n2*(3+4)/-7\n1";
  for (int i = 0; i < 100'000; ++i) sums += "+1";
  build(generate, grammar);
  const std::string expected = output_on(sums + '\n');
  EXPECT_EQ(expected, "2\n-2\n100001\n0");
  for (const auto& [language, compiler] : {std::pair("c", "cc"), {"c++", "c++"}}) {
    build(generate + kit::Command{"--top-down", "--lang", language}, grammar, compiler);
    EXPECT_EQ(output_on(sums + '\n'), expected);
    EXPECT_EQ(output_on("1 2\n"),
              "syntax error: unexpected number, expected '\\n', '+', '-', '*' or '/'\n1");
    EXPECT_EQ(output_on("(1\n"),
              "syntax error: unexpected '\\n', expected '+', '-', '*', '/' or ')'\n1");
    EXPECT_EQ(output_on(std::string(1'000'000, '(')), "nesting too deep\n2");
  }
}

TEST_F(OwnExamples, ListsThatEndEachOthersRulesDoNotNest) {
  write("calls.y", R"(%code {
#include <stdio.h>
int yylex(void) { const int c = getchar(); return c == EOF ? 0 : c; }
void yyerror(const char *message) { puts(message); }
}
%%
all: call { printf("%d\n", $1); } ;
call: 'f' { $$ = 0; } | call '(' ')' { $$ = $1 + 1; } | call '(' call ')' { $$ = $1 + $3; } ;
%%
int main(void) { return yyparse(); }
)");
  std::string calls = "f";
  for (int i = 0; i < 50'000; ++i) calls += "()(f())";
  build(generate + kit::Command{"--top-down"}, "calls.y");
  EXPECT_EQ(output_on(calls), "100000\n0");
}

TEST_F(OwnExamples, TableRowsMustBeAsWideAsTheHeader) {
  build(generate, kit::source_path("examples/table.y"));
  EXPECT_EQ(output_on("name,age\nAda,36\nAlan,\n"), "name=Ada age=36 \nname=Alan age= \n0");
  EXPECT_EQ(output_on("name,age\nAda\n"),
            "name=Ada line 2: syntax error: the row is not as wide as the header\n1");
  EXPECT_THAT(output_on("name\nAda\nAlan,41\n"),
              testing::EndsWith("line 3: syntax error: the row is not as wide as the header\n1"));
}

TEST_F(OwnExamples, UnrestrictedRulesHandOnEachValueOnce) {
  write("pairs.y", R"(%code {
#include <stdio.h>
int yylex(void) {
  const int c = getchar();
  yylval = yylloc.first_column = yylloc.last_column = yylloc.last_column % 9 + 1;
  return c == EOF ? 0 : c;
}
void yyerror(const char *message) { puts(message); }
#define SHOW(value, at) printf("%d@%d-%d ", value, at.first_column, at.last_column)
}
%initial-action { @$.last_column = 0; }
%%
s: 'b' B { SHOW($1, @1); SHOW($2, @2); }
 | C 'c' { SHOW($1, @1); SHOW($2, @2); }
 | D 'd' { SHOW($1, @1); SHOW($2, @2); }
 | E 'e' '.' { SHOW($1, @1); SHOW($2, @2); } ;
('b' B): 'b' 'b' { $$2 = $2; } ;
(C 'c'): 'c' 'c' 'f' { $$ = $2; } ;
(D 'd'): 'd' ;
(E 'e'): E '+' E 'e' ;
E: 'f' ;
%%
int main(void) { return yyparse(); }
)");
  build(generate, "pairs.y");
  EXPECT_EQ(output_on("bb"), "1@1-1 2@2-2 0");
  EXPECT_EQ(output_on("ccf"), "2@1-3 1@1-1 0");
  EXPECT_THAT(output_on("d"), testing::MatchesRegex("0@.-. 1@1-1 0"));
  EXPECT_EQ(output_on("f+fe."), "1@1-3 4@4-4 0");
}

TEST_F(OwnExamples, UnrestrictedParsersStopLoopsAndRunsThatAreTooLong) {
  write("main.c", R"(#include <stdio.h>
#include "g.h"
int yylex(void) {
  static const int codes[] = {CODES};
  const int c = getchar();
  return c == EOF ? 0 : codes[c - 'a'];
}
void yyerror(const char *message) { puts(message); }
int main(void) { return yyparse(); }
)");
  const auto build_case = [&](const std::string& name, const std::string& codes,
                              const kit::Command& flags) {
    must_run(generate +
             kit::Command{"-d", "-o", "g.c",
                          kit::source_path("tests/cases/unrestricted/" + name + ".bnf")} +
             flags);
    must_run({"cc", "-fsanitize=address,undefined", "-DCODES=" + codes, "g.c", "main.c", "-o",
              "program"});
  };
  for (const char* name : {"g10", "g10_growing"}) {
    for (const char* back_end : {"-Dparse.backend=direct", "-Dparse.backend=tables"}) {
      build_case(name, "TOKEN_a,TOKEN_b,TOKEN_c,TOKEN_d", {back_end});
      EXPECT_EQ(output_on("abc"), "0");
      EXPECT_EQ(output_on("abcd"), "syntax error: the parser loops here\n1");
    }
  }
  // Of the 903 reductions for eight zeros, all come after the last token.
  build_case("g7", "'0'", {"--max-steps", "903"});
  EXPECT_EQ(output_on("aaaaaaaa"), "0");
  EXPECT_EQ(output_on("aaaaaaaaa"), "step limit reached\n2");
  build_case("g7", "'0'", {"--max-steps", "902"});
  EXPECT_EQ(output_on("aaaaaaaa"), "step limit reached\n2");
}

}  // namespace
}  // namespace takin::differential
