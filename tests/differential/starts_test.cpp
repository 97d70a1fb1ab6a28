// The functions for several start symbols: against Bison's, and where Bison has none that work.
#include <gmock/gmock.h>

#include "differential/recording.h"

namespace takin::differential {
namespace {

using kit::operator+;

std::string output_of_starts(const std::string& grammar, const kit::Command& generator,
                             bool is_cxx = false) {
  const kit::Scratch scratch;
  scratch.write("p.y", grammar);
  const std::string source = is_cxx ? "p.cc" : "p.c";
  scratch.must_run(generator + kit::Command{"-d", "-o", source, "p.y"});
  scratch.must_run({is_cxx ? "c++" : "cc", is_cxx ? "-std=c++14" : "-std=c99", "-Wall", "-Wextra",
                    "-Werror", source, "-o", "p"});
  return scratch.must_run({"./p"}).out;
}

TEST(Starts, BehaveAsBisonsDo) {
  const std::string grammar = R"(
%define api.prefix {calc}
%define api.pure full
%define api.value.type union
%define parse.error detailed
%locations
%param {const char **at}
%code top { #include <stdio.h> }
%code {
static void calcerror(CALCLTYPE *where, const char **at, const char *message) {
  printf("[%d '%s' %s]", where->first_column, *at, message);
}
static int calclex(CALCSTYPE *value, CALCLTYPE *where, const char **at) {
  where->first_column = where->last_column++;
  putchar('.');
  if (**at < '0' || **at > '9') return **at ? *(*at)++ : 0;
  value->NUM = *(*at)++ - '0';
  return NUM;
}
}
%token <int> NUM
%type <int> sum term
%type <double> lines
%destructor { printf("~%d", $$); } <int>
%start lines sum
%start check
%%
lines: %empty { $$ = 0.5; } | lines sum ';' { $$ = $1 + $2; } | lines error ';' { $$ = -$1; };
sum: term | sum '+' term { $$ = $1 + $3; printf("@%d", @$.first_column); };
term: NUM | '(' sum ')' { $$ = $2; } | '!' { $$ = 0; YYABORT; };
check: sum '?' { printf("<%d>", $1); };
%%
int main(void) {
  const char *const inputs[] = {"", "1", "1+2", "1+2;3;", "(4)?", "1+;2;", "1 2", "1+!", "((", "1;;3"};
  for (int i = 0; i < 10; ++i) {
    const char *at = inputs[i];
    const calcparse_lines_t lines = calcparse_lines(&at);
    printf(" %d %d %.1f\n", lines.yystatus, lines.yynerrs, lines.yystatus ? 0 : lines.yyvalue);
    at = inputs[i];
    const calcparse_sum_t sum = calcparse_sum(&at);
    printf(" %d %d %d\n", sum.yystatus, sum.yynerrs, sum.yystatus ? 0 : sum.yyvalue);
    at = inputs[i];
    const calcparse_check_t check = calcparse_check(&at);
    printf(" %d %d\n", check.yystatus, check.yynerrs);
  }
  return 0;
}
)";
  const std::string expected = output_of_starts(grammar, {"bison"});
  EXPECT_THAT(expected, testing::HasSubstr(" 0 0 6.5\n"));
  for (const char* back_end : {"direct", "tables"})
    EXPECT_EQ(output_of_starts(grammar, takin_bison(back_end)), expected) << back_end;
}

TEST(Starts, WorkWithAUnionDecidersAndForks) {
  const std::string grammar = R"(
%glr-parser
%define parse.error detailed
%code top { #include <stdio.h> }
%code { static void yyerror(const char *message) { printf("[%s]", message); } }
%union { int n; }
%skip / /
%type <n> far.off mirror
%destructor { printf("~%d", $$); } <n>
%start far.off mirror
%%
far.off: a 'l'+ 'x' { $$ = 1; } | b 'l'+ 'y' { $$ = 2; };
a: 'c';
b: 'c';
mirror: 'm' mirror 'm' { $$ = $2 + 1; } | 'n' mirror 'n' { $$ = $2 + 1; } | %empty { $$ = 0; };
%%
int main(void) {
  printf("%d ", yyparse("clx", 3));
  printf("%d ", yyparse_far_off("clly", 4).yyvalue.n);
  printf("%d ", yyparse_far_off("cl", 2).yyvalue.n);
  printf("%d ", yyparse_mirror("mnmmnm", 6).yyvalue.n);
  printf("%d", yyparse_mirror("c", 1).yystatus);
  return 0;
}
)";
  for (const char* back_end : {"direct", "tables"}) {
    EXPECT_EQ(output_of_starts(grammar, takin_bison(back_end)),
              "~10 2 [syntax error, unexpected end of file, expecting 'l' or 'x' or 'y']0 3 "
              "[syntax error, unexpected 'c', expecting end of file or 'm' or 'n']~01")
        << back_end;
  }
}

TEST(Starts, MoveTheirValuesOutOfVariants) {
  const std::string grammar = R"(
%language "c++"
%define api.value.type variant
%code requires { #include <memory> }
%token <std::string> WORD /[a-z]+/ { $$.assign(yytext, yyleng); }
%skip / /
%type <std::unique_ptr<int>> count
%type <std::string> joined
%start nothing count joined
%%
nothing: %empty;
count: %empty { $$ = std::make_unique<int>(); } | count WORD { $$ = std::move($1); ++*$$; };
joined: WORD | joined WORD { $$ = $1 + $2; };
%%
void yy::parser::error(const std::string &message) { std::cout << '[' << message << ']'; }
int main() {
  yy::parser parser;
  std::cout << parser.parse("") << *parser.parse_count("a b c").yyvalue;
  std::cout << parser.parse_joined("a b c").yyvalue;
  const yy::parser::parse_joined_t failed = parser.parse_joined("");
  std::cout << failed.yyvalue << failed.yystatus << failed.yynerrs;
  std::cout << parser.parse_nothing("").yystatus;
}
)";
  EXPECT_EQ(output_of_starts(grammar, takin_bison("direct"), true), "03abc[syntax error]110");
}

}  // namespace
}  // namespace takin::differential
