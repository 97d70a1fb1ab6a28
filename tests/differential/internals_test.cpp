// What real grammars use of Bison beyond its documented interface, and the files around a C++
// parser.
#include <gmock/gmock.h>

#include "differential/agreement.h"

namespace takin::differential {
namespace {

using kit::operator+;

// A reentrant Flex scanner has these as macros, and its header leaves some defined.
TEST(Internals, NoNameClashesWithAMacroOfFlex) {
  std::string macros = "%code top {\n";
  for (const char* name :
       {"yyin", "yyout", "yyextra", "yyleng", "yytext", "yylineno", "yycolumn"}) {
    macros += std::string("#define ") + name + " (yyg->field)\n";
  }
  macros +=
      "}\n%locations %define parse.trace %define parse.lac full %define parse.error detailed\n";
  EXPECT_EQ(agreed_output(c_program(macros + "%% s: 'a' t | 'b' t 'c'; t: 'x' | t 'y';"), "bx"),
            "syntax error, unexpected end of file, expecting 'c' or 'y'\n");
  EXPECT_EQ(agreed_output(
                "%language \"c++\" %code { int yylex(...) { return 0; } }" + macros +
                    "%% s: 'a';\n%% void yy::parser::error(const location &at, const std::string "
                    "&) { std::cout << at; }\nint main() { return yy::parser()(); }",
                "", {"c++"}),
            "1.1");
}

TEST(Internals, StringHelpersForAYytnamerr) {
  EXPECT_EQ(
      agreed_output(
          c_program(
              R"(%define parse.error verbose
%code { #define yytnamerr own_name
        static long own_name(char *, const char *); }
%% s: 'a';)",
              R"(static long own_name(char *to, const char *name) { return to ? yystpcpy(to, name + 1) - to : yystrlen(name + 1); }
int main(void) { return yyparse(); })"),
          ""),
      "syntax error, unexpected end of file\", expecting a'\n");
}

TEST(Internals, RuleNumbersAndNamesInTheLocationMacro) {
  EXPECT_EQ(agreed_output(c_program(R"(%token-table %locations %token WORD "a word"
%code { #define YYLLOC_DEFAULT(here, rhs, n) ((here) = (rhs)[0], printf("%s/%d ", yytname[yyr1[yyn]], yyr2[yyn])) }
%%
s: a 'y' { printf("%d %d %d %s\n", YYNTOKENS, YYNNTS, YYTRANSLATE('x'), yytname[YYTRANSLATE(WORD)]); yyresult = 7; goto yyreturnlab; } ;
a: b ; b: 'x' | WORD ;)",
                                    "int main(void) { printf(\"%d\", yyparse()); }"),
                          "xy"),
            "b/1 a/1 s/2 6 4 5 \"a word\"\n7");
}

TEST(Internals, KindsOfSymbolsWithoutCNames) {
  EXPECT_EQ(agreed_output(c_program(R"(%token x.y %%
s: o 'a' { printf("%d %d", yytoken, YYERRCODE == YYUNDEF); } | '\n' "do it" x.y ;
o: %empty { printf("%d ", YYSYMBOL_3_x_y + YYSYMBOL_4_a_ + YYSYMBOL_5_n_ + YYSYMBOL_6_do_it_); } ;)"),
                          "a"),
            "18 4 1");
}

TEST(Internals, TokensCanHaveTheNamesOfStdlibH) {
  EXPECT_EQ(agreed_output(
                R"(%code { int puts(const char *); int yylex(void); void yyerror(const char *); }
%token div abs exit %% s: div abs exit | ;
%%
int yylex(void) { return 0; }
void yyerror(const char *message) { puts(message); }
int main(void) { return yyparse() + puts("parsed"); })",
                ""),
            "parsed\n");
}

TEST(Internals, TheFirstPushedValueOutlivesTheInitialAction) {
  const std::string rules = R"(%define api.push-pull push %initial-action { $$ = 7; }
%% s: 'a' { printf("%d %d", $0, $1); } ;)";
  EXPECT_EQ(
      agreed_output(
          c_program(
              rules,
              "int main(void) { yychar = 'a'; yylval = 42; return yypush_parse(yypstate_new()); }"),
          ""),
      "7 42");
  EXPECT_EQ(agreed_output(c_program("%define api.pure full " + rules,
                                    "int main(void) { int value = 42; return "
                                    "yypush_parse(yypstate_new(), 'a', &value); }"),
                          ""),
            "7 42");
}

TEST(Internals, PrintersSeeTheParsersDebugSettings) {
  EXPECT_EQ(
      agreed_output(R"(%language "c++" %define parse.trace %code { int yylex(...) { return 0; } }
%printer { if (&debug_stream() == &std::cerr) std::cout << debug_level(); } s
%% s: ;
%%
void yy::parser::error(const std::string &) {}
int main() { yy::parser parser; parser.set_debug_level(5); return parser(); })",
                    "", {"c++"})
          .substr(0, 1),
      "5");
}

TEST(Internals, OwnStackGrowth) {
  const std::string program = c_program(R"(%code {
#define YYINITDEPTH 10
#define yyoverflow(message, states, state_bytes, values, value_bytes, size)  \
  do {                                                                       \
    if (*(size) >= 80) { yyerror(message); return 2; }                       \
    printf("%d ", (int) *(size));                                            \
    *(states) = memcpy(malloc(2 * (state_bytes)), *(states), state_bytes);   \
    *(values) = memcpy(malloc(2 * (value_bytes)), *(values), value_bytes);   \
    *(size) *= 2;                                                            \
  } while (0)
}
%%
all: s { printf("depth %d", $1); } ; s: 'x' s { $$ = $2 + 1; } | 'y' { $$ = 0; } ;)");
  EXPECT_EQ(agreed_output(program, std::string(30, 'x') + 'y'), "10 20 depth 30");
  EXPECT_EQ(agreed_output(program, std::string(300, 'x') + 'y'), "10 20 40 memory exhausted\n");
}

TEST(Internals, OwnNamesInMessages) {
  EXPECT_EQ(agreed_output(c_program(R"(%define parse.error verbose
%code {
#define yytnamerr shout
static YYSIZE_T shout(char *to, const char *name) { return (YYSIZE_T) (to ? sprintf(to, "<%s>", name) : (int) strlen(name) + 2); }
}
%code top { #define YYSIZE_T size_t
}
%%
s: 'a' 'b' | 'a' 'c' ;)"),
                          "aa"),
            "syntax error, unexpected <'a'>, expecting <'b'> or <'c'>\n");
}

TEST(Internals, PushParserTellsWhatItExpects) {
  for (const char* lac : {"-Dparse.lac=none", "-Dparse.lac=full"}) {
    EXPECT_THAT(
        agreed_output(
            c_program(
                R"(%define api.push-pull push %define api.pure full %define parse.error detailed
%%
s: e ';' ; e: t | e '+' t ; t: f | t '*' f ; f: 'n' | '(' e ')' ;)",
                R"(int main(void) {
  yypstate *state = yypstate_new();
  yysymbol_kind_t expected[YYNTOKENS];
  do {
    const int count = yypstate_expected_tokens(state, expected, YYNTOKENS);
    for (int i = 0; i < count; ++i) printf("%s ", yysymbol_name(expected[i]));
    printf("| ");
  } while (yypush_parse(state, yylex(), NULL) == YYPUSH_MORE);
  printf("%d", state->yynerrs);
  yypstate_delete(state);
})"),
            "(n*n;", {"cc"}, {lac, "-Flr.default-reduction=most"}),
        testing::EndsWith("\n1"));
  }
}

TEST(Internals, TracesCanBeTurnedOnWhenCompiling) {
  const kit::Scratch scratch;
  scratch.write("g.y", c_program("%%\ns: a 'y' ; a: b ; b: 'x' ;",
                                 "int main(void) { yydebug = 1; return yyparse(); }"));
  for (const char* back_end : {"-Dparse.backend=direct", "-Dparse.backend=tables"}) {
    scratch.must_run({kit::takin_path(), "bison", back_end, "g.y"});
    scratch.must_run({"cc", "-Wall", "-Werror", "-DYYDEBUG=1", "g.tab.c", "-o", "g"});
    EXPECT_THAT(scratch.must_run({"./g"}, "xy").err,
                testing::HasSubstr("Reducing stack by rule 1 (line 8):\n   $1 = nterm a ()\n"));
  }
}

TEST(Internals, PosixModeDeclaresTheCallbacks) {
  const kit::Scratch scratch;
  scratch.write("g.y", "%code { int main(void) { return yyparse(); } }\n%%\ns: 'x' ;");
  scratch.must_run({"env", "POSIXLY_CORRECT=1", kit::takin_path(), "bison", "-y", "g.y"});
  EXPECT_EQ(scratch.run({"cc", "-Wall", "-Werror", "-c", "y.tab.c"}).err, "");
}

TEST(Internals, FilePrefixMapHidesTheBuildFolder) {
  const kit::Scratch scratch;
  scratch.write("g.y", c_program("%%\ns: 'x' { puts(__FILE__); } ;"));
  const std::string folder = (scratch / "g.y").parent_path();
  scratch.must_run({kit::takin_path(), "bison", "-d", "-M", folder + "=src", "-o", scratch / "g.c",
                    scratch / "g.y"});
  EXPECT_THAT(scratch.read("g.c"),
              testing::AllOf(testing::HasSubstr("\"src/g.y\""), testing::HasSubstr("\"src/g.c\"")));
  EXPECT_THAT(scratch.read("g.h"), testing::HasSubstr("YY_YY_SRC_G_H_INCLUDED"));
}

TEST(Internals, ClassComesInTheSameFiles) {
  for (const char* declarations :
       {"%header", "%header %locations", "%header %locations %require \"3.2\"", "%locations",
        "%header %locations %define api.location.file none",
        "%header %locations %define api.location.file \"place.hh\"",
        "%header %locations %define api.location.type {Place}"}) {
    std::vector<std::vector<std::string>> files;
    for (const kit::Command& generator :
         {kit::Command{"bison"}, kit::Command{kit::takin_path(), "bison"}}) {
      const kit::Scratch scratch;
      scratch.write("g.yy", std::string("%language \"c++\" ") + declarations + "\n%%\ns: 'x' ;");
      scratch.must_run(generator + kit::Command{"g.yy"});
      files.push_back(scratch.files());
    }
    EXPECT_EQ(files[1], files[0]) << declarations;
  }
}

TEST(Internals, ClassWithOwnNamesLocationsAndNoExceptions) {
  const std::string grammar = R"y(%skeleton "lalr1.cc" %locations
%define api.namespace {::outer::inner} %define api.parser.class {Reader} %define api.token.prefix {T_}
%define api.value.type variant %define api.token.constructor %define api.location.type {Place}
%param {const std::string &text} {std::size_t at}
%code requires {
#include <map>
#include <string>
struct Place { std::string path; };
#define YYLLOC_DEFAULT(here, rhs, n) ((here).path = (n) ? "(" + (rhs)[1].location.path + YYRHSLOC(rhs, n).path + ")" : "")
}
%code {
#define yylex(text, at) next(text, at)
static outer::inner::Reader::symbol_type next(const std::string &text, std::size_t &at) {
  using Reader = outer::inner::Reader;
  if (at == text.size()) return Reader::make_END(Place{});
  const Reader::symbol_type token = Reader::make_WORD(std::string(20, text[at]), Place{text.substr(at, 1)});
  ++at;
  return token;
}
}
%token END 0 <std::string> WORD
%type <std::map<std::string, int>> counts
%%
all: counts { std::cout << $1.size() << ' ' << yylhs.location.path << ' ' << at << ' ' << yynerrs_; } ;
counts: %empty {} | counts WORD <int>{ $$ = 2; } { $$ = $1; $$[$2] += $3; @$.path = @1.path + @2.path; } ;
%%
void outer::inner::Reader::error(const Place &, const std::string &) {}
int main() { const std::string text = "abca"; return outer::inner::Reader(text, 0).parse(); }
)y";
  EXPECT_EQ(agreed_output(grammar, "", {"c++", "-fno-exceptions"}), "3 (abcaabca) 4 0");
}

}  // namespace
}  // namespace takin::differential
