// Programs written against Bison's interface must build and print the same with either generator.
#include <gmock/gmock.h>

#include "differential/recording.h"

namespace takin::differential {
namespace {

using kit::operator+;

struct Program {
  std::string grammar;
  std::string expected;
  kit::Command flags = {};
  std::string other_file = "typedef int nothing;";  // May include "p.h".
};

void expect_output(const Program& program) {
  for (const kit::Command& generator :
       {kit::Command{"bison"}, takin_bison("direct"), takin_bison("tables")}) {
    const kit::Scratch scratch;
    scratch.write("a \"b\".y", program.grammar);
    scratch.write("other.c", program.other_file);
    scratch.must_run(generator + program.flags + kit::Command{"-d", "-o", "p.c", "a \"b\".y"});
    scratch.must_run(
        {"cc", "-std=c99", "-Wall", "-Wextra", "-Werror", "p.c", "other.c", "-o", "p"});
    EXPECT_EQ(scratch.must_run({"./p"}).out, program.expected) << generator.back();
  }
}

const std::string plain_head =
    "%{\n#include <stdio.h>\nint yylex(void);\nvoid yyerror(const char *m) { puts(m); }\n%}\n";

TEST(Interface, UnionMidRuleActionsAndNamedReferences) {
  expect_output({plain_head + R"(
%union { int number; }
%union { const char *text; }
%token <number> N 1000000
%type <number> sum rest
%%
all: { $<text>$ = "sum"; } sum[total] { printf("%s %d\n", $<text>1, $total); };
sum[result]: N[first] <number>{ $$ = $first * 10; }[scaled] rest { $result = $scaled + $rest; };
rest: N { $$ = $1 + $<number>0 + $<number>-1; };
%%
int yylex(void) { static int n; yylval.number = ++n; return n < 3 ? N : YYEOF; }
int main(void) { return yyparse(); }
)",
                 "sum 23\n"});
}

TEST(Interface, PrefixesAndTheHeader) {
  expect_output({R"(
%define api.prefix {calc_}
%define api.token.prefix {TOK_}
%define api.value.type union
%code top { #include <stdio.h> }
%code requires { typedef struct { int x; } point; }
%code provides { int calc_lex(void); void calc_error(const char *); }
%code { static const CALC_STYPE *last = &yylval; }
%token <point> POINT
%type <double> half
%%
all: half { printf("%.1f %d\n", $1, last->TOK_POINT.x); };
half: POINT { $$ = $1.x / 2.0; };
)",
                 "2.5 5\n258 0 256 257 -2\n",
                 {},
                 R"(
#include <stdio.h>
#include "p.h"
int calc_lex(void) { static int n; calc_lval.TOK_POINT.x = 5; return n++ ? TOK_YYEOF : TOK_POINT; }
void calc_error(const char *m) { puts(m); }
int main(void) {
  const calc_token_kind_t first = TOK_POINT;
  const int status = calc_parse();
  printf("%d %d %d %d %d\n", first, TOK_YYEOF, TOK_CALC_error, TOK_CALC_UNDEF, TOK_CALC_EMPTY);
  return status;
}
)"});
}

TEST(Interface, LineDirectivesPointBothWays) {
  const std::string grammar = plain_head + R"(%%
s: { printf("%s:%d\n", __FILE__, __LINE__); };
%%
int yylex(void) { return 0; }
int main(void) { printf("%d\n", __LINE__); return yyparse(); }
)";
  expect_output({grammar, "10\na \"b\".y:7\n"});

  const kit::Scratch scratch;
  scratch.write("g.y", grammar);
  scratch.must_run({kit::takin_path(), "bison", "g.y"});
  std::istringstream lines(scratch.read("g.tab.c"));
  int number = 0;
  int returns = 0;
  for (std::string line; ++number, std::getline(lines, line);) {
    if (!line.ends_with("\"g.tab.c\"")) continue;
    EXPECT_EQ(line, "#line " + std::to_string(number + 1) + " \"g.tab.c\"");
    ++returns;
  }
  EXPECT_EQ(returns, 3);
  scratch.must_run({kit::takin_path(), "bison", "-l", "g.y"});
  EXPECT_THAT(scratch.read("g.tab.c"), testing::Not(testing::HasSubstr("#line")));
}

TEST(Interface, ParametersAndTheInitialAction) {
  expect_output({R"(
%define api.pure
%locations
%param {const char **cursor}
%parse-param {int (*report)()} {int counts[2]}
%initial-action { @$.last_line = 40; }
%initial-action { counts[0] = 7; }
%code {
#include <stdio.h>
static int yylex(YYSTYPE *value, YYLTYPE *place, const char **cursor) { *value = ++place->last_line; return *(*cursor)++; }
static void yyerror(YYLTYPE *place, const char **cursor, int (*report)(), int *counts, const char *message) {
  printf("%d %s %d ", place->last_line, *cursor, counts[0]);
  puts(report ? "?" : message);
}
}
%%
s: 'a' { counts[0] += $1; } 'b';
%%
int main(void) { const char *text = "axyz"; int counts[2]; return yyparse(&text, NULL, counts) != 1; }
)",
                 "42 yz 48 syntax error\n"});
}

TEST(Interface, YaccModeDefinesTheTokens) {
  expect_output({plain_head + "%token A B\n%%\ns: A B;", "259\n", {"-y"}, R"(
#include <stdio.h>
#include "p.h"
int yylex(void) { return 0; }
#ifdef B
int main(void) { printf("%d\n", B); }
#endif
)"});
}

TEST(Interface, NamesStayTextInGeneratedCode) {
  expect_output({plain_head + R"(
%token END_COMMENT "*/ /* ??/" QUOTE "\"\\" HOLE "{{guard}} %s"
%%
s: "*/ /* ??/" "\"\\" "{{guard}} %s" { {{ puts("{{>stack.c}}"); }} };
%%
int yylex(void) { static int n = END_COMMENT; return n > HOLE ? 0 : n++; }
int main(void) { return yyparse(); }
)",
                 "{{>stack.c}}\n"});
}

TEST(Interface, NamesAndPathsStayTextWithEveryEngine) {
  const std::string grammar = R"y(
%define parse.trace
%define parse.error detailed
%token A "*/ /* ??/" B "\"\\" C "%s%n%" D "a\\" E "??=??)" F "\n#error x" a.b-c
%%
s: A B x.y-z C D E F '\\' '"' '\'' '%' a.b-c { puts(__FILE__); } | '?' '?' '/' | '*' '/';
x.y-z: %empty | x.y-z '\\';
%%
)y";
  const std::string in_c = R"(%code { #include <stdio.h>
int yylex(void); void yyerror(const char *m) { puts(m); } })" +
                           grammar + R"(
int yylex(void) { static int n = A; return n > B ? 0 : n++; }
int main(void) { return yyparse() != 1; })";
  const std::string in_cxx = R"(%language "c++" %code { #include <stdio.h>
int yylex(void *); void yy::parser::error(const std::string &m) { puts(m.c_str()); } })" +
                             grammar + R"(
int yylex(void *) { static int n = 258; return n > 259 ? 0 : n++; }
int main() { return yy::parser().parse() != 1; })";
  const std::string name = R"(g*??=%s\)";
  for (const std::string language : {"c", "c++"}) {
    for (const char* engine : {"-Dparse.backend=direct", "-Dparse.backend=tables", "--top-down"}) {
      const kit::Scratch scratch;
      scratch.write(name + "\"\n.y", language == "c" ? in_c : in_cxx);
      scratch.must_run({kit::takin_path(), "generate", name + "\"\n.y", engine, "-o", name + ".c",
                        "--header=" + name + ".h"});
      scratch.must_run({language == "c" ? "cc" : "c++", "-x", language, "-trigraphs", "-Wall",
                        "-Werror", name + ".c", "-o", "p"});
      EXPECT_THAT(scratch.must_run({"./p"}).out, testing::HasSubstr("expecting %s%n% or"))
          << language << engine;
    }
  }
  const kit::Scratch scratch;
  scratch.write("g.y", in_cxx);
  const kit::Result refused =
      scratch.run({kit::takin_path(), "generate", "g.y", "-o", "p.cc", "--header=a\n#error.h"});
  EXPECT_THAT(refused.err, testing::HasSubstr("cannot include a\\n#error.h"));
  EXPECT_THAT(scratch.files(), testing::ElementsAre("g.y"));
}

TEST(Interface, LeavesTheNamesOfStringHAlone) {
  expect_output({plain_head + R"(
%token strtok
%%
s: { printf("%d\n", strtok); };
%%
int yylex(void) { return 0; }
int main(void) { return yyparse(); }
)",
                 "258\n"});
}

TEST(Interface, NestsAMillionDeep) {
  expect_output({"%{\n#define YYMAXDEPTH 2000000\n%}\n" + plain_head + R"(
%%
all: s { printf("%d\n", $1); };
s: '(' s ')' { $$ = $2 + 1; } | { $$ = 0; };
%%
int yylex(void) { static int n; ++n; return n <= 1000000 ? '(' : n <= 2000000 ? ')' : 0; }
int main(void) { return yyparse(); }
)",
                 "1000000\n"});
}

TEST(Interface, AGrammarWithoutCodeCompilesAlone) {
  const kit::Scratch scratch;
  scratch.write("g.bnf", "S -> if S '=>' | int");
  scratch.must_run({kit::takin_path(), "generate", "g.bnf", "-o", "g.c"});
  EXPECT_EQ(scratch.run({"c++", "-Wall", "-Wextra", "-Werror", "-c", "g.c"}).err, "");
}

}  // namespace
}  // namespace takin::differential
