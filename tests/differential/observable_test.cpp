// What user code can observe of a parser besides its moves: the order of its text, its scopes, its
// labels, and the names that it takes or leaves.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "backend/code/features.h"
#include "base/text.h"
#include "differential/agreement.h"
#include "differential/recording.h"
#include "grammar/c_words.h"
#include "kit/grammars.h"

namespace takin::differential {
namespace {

using kit::operator+;
using testing::HasSubstr;

const std::vector<std::string> both_back_ends{"direct", "tables"};

backend::Observable observable_in(const std::string& grammar) {
  return backend::Features(kit::read_specification(grammar), backend::Engine::bottom_up).observable;
}

TEST(Observable, OnlyCodeThatReachesBeyondItsActionGetsTheSwitch) {
  for (const char* action :
       {"goto done;", "done: f();", "if (x) again: f();", "\n#define V 2\n", "\n#undef V\n",
        "\n#if 0\n", "\n#endif\n", "\n#else\n", "\n#include \"more.c\"\n", "\n#pragma pack(1)\n",
        "f(__COUNTER__);", "_Pragma(\"pack(1)\")", "f($1); done: ;"}) {
    EXPECT_TRUE(observable_in(fmt::format("%% s: 'a' {{{}}};", action)).action_layout) << action;
  }
  for (const char* action :
       {"goto yyerrorlab;", "$$ = $1 ? a : b;", "switch (x) { case A: default: break; }",
        "\n#ifdef A\nf();\n#elif B\n#error no\n#else\n#endif\n", "/* goto x; */ puts(\"#define\");",
        "std::string s; for (auto x : xs) {}", "static int n;"}) {
    EXPECT_FALSE(observable_in(fmt::format("%% s: 'a' {{{}}};", action)).action_layout) << action;
  }
  EXPECT_TRUE(observable_in("%{\n#define FAIL \\\n goto fail\n%}\n%% s: 'a';").action_layout);
  EXPECT_FALSE(observable_in("%% s: 'a';\n%%\nvoid f(void) { x: goto x; }").action_layout);
}

TEST(Observable, States) {
  EXPECT_FALSE(observable_in("%% s: 'a' { f(yyssp - yyss); };").every_move);
  EXPECT_TRUE(observable_in("%% s: 'a' { f(*yyssp); };").stacked_states);
  EXPECT_TRUE(observable_in("%lex-param {int yystate} %% s: 'a';").state);
}

TEST(Observable, JumpsAndDirectivesInEveryKindOfParser) {
  // The rules of `t` are apart, and the parser never reduces by the one with the label `never`.
  const std::string rules = R"(%%
s: t u v t { printf("ok %d", V); } ;
t: 'a' { $$ = 1; goto done; } | 'c' { goto never; } ;
u: 'b' { $$ = 2; done: printf("done %d %d ", $$, V); } ;
t: 'c' {
#undef V
#define V 2
  never: printf("never "); } ;
v: w { printf("v %d ", V);
#if 0
} ;
w: %empty { puts("cut");
#endif
} ;)";
  const std::string head = "%code {\n#define V 1\n}\n";
  const std::string expected = "done 1 1 done 2 1 v 2 never ok 1";
  EXPECT_EQ(agreed_output(c_program(head + rules), "abc", {"cc"}, {}, both_back_ends), expected);
  EXPECT_EQ(agreed_output(c_program(head + "%define api.push-pull both\n" + rules), "abc"),
            expected);
  const std::string cxx = R"(%language "c++" %define api.value.type variant %type <int> t u
%code { int yylex(...) { const int c = getchar(); return c == EOF ? 0 : c; } })";
  EXPECT_EQ(agreed_output(cxx + head + rules + R"(
%%
void yy::parser::error(const std::string &message) { puts(message.c_str()); }
int main() { return yy::parser()(); })",
                          "abc", {"c++"}),
            expected);
  // These actions are deferred.
  EXPECT_EQ(agreed_output(c_program(R"(%glr-parser %%
s: x 'b' %dprec 1 | y 'b' %dprec 2 { printf("y"); } ;
x: 'a' { shared: printf("shared "); } ;
y: 'a' { goto shared; } ;)"),
                          "ab", {"cc"}, {}, both_back_ends),
            "shared y");
}

TEST(Observable, AllCodeStandsInBisonsOrder) {
  const std::string grammar = R"(%define parse.trace
%code top { #include <stdio.h>
enum { top = __COUNTER__ }; }
%{ enum { before = __COUNTER__ }; %}
%code { enum { plain = __COUNTER__ }; static int printer, destructor, initial, action; }
%code provides { enum { provided = __COUNTER__ }; }
%code requires { enum { required = __COUNTER__ }; }
%union { char bytes[__COUNTER__]; }
%{ enum { after = __COUNTER__ }; %}
%destructor { destructor = __COUNTER__; } s
%printer { printer = __COUNTER__; } s
%initial-action { initial = __COUNTER__; }
%%
s: %empty { action = __COUNTER__; } ;
%%
#define SHOW(type) printf("%d%d%d%d%d%d%d %d%d %d %d", top, before, required, (int) sizeof(type), \
                          provided, after, plain, printer, destructor, initial, action)
)";
  EXPECT_EQ(agreed_output("%code { int yylex(void) { return 0; } void yyerror(const char *m) {} }" +
                              grammar + "int main(void) { yydebug = 1; yyparse(); SHOW(YYSTYPE); }",
                          ""),
            "0123456 78 9 10");
  EXPECT_EQ(agreed_output("%language \"c++\" %code { int yylex(...) { return 0; } }" + grammar + R"(
void yy::parser::error(const std::string &) {}
int main() { yy::parser parser; parser.set_debug_level(1); parser(); SHOW(yy::parser::value_type); })",
                          "", {"c++"}),
            "0123456 87 9 10");
}

TEST(Observable, TheInitialActionCanStartRecovery) {
  const kit::Scratch scratch;
  scratch.write(
      "g.y",
      c_program("%initial-action { YYERROR; } %% s: 'a' | error 'a' { puts(\"recovered\"); } ;"));
  for (const std::string& back_end : both_back_ends) {
    scratch.must_run(takin_bison(back_end) + kit::Command{"g.y"});
    scratch.must_run({"cc", "-ftrivial-auto-var-init=pattern", "g.tab.c"});
    EXPECT_EQ(scratch.must_run({"./a.out"}, "a").out, "recovered\n");
  }
}

TEST(Observable, EachSymbolHasItsOwnCopyOfADestructor) {
  EXPECT_EQ(agreed_output(c_program(R"(%destructor { static int n; printf("%d", ++n); } <>
%% s: t 'a' t 'a' 'b' ; t: 'a' ;)"),
                          "aaaa"),
            "syntax error\n1122");
}

TEST(Observable, CallbacksThatAreMacrosSeeTheStateAndCanGiveUp) {
  EXPECT_EQ(agreed_output(R"(%destructor { printf("~"); } 'a' t
%code {
#include <stdio.h>
#define yylex() getchar()
#define yyerror(message) do { printf("%s in %d ", message, yystate); YYABORT; } while (0)
}
%% s: 'a' 'a' t 'b' ; t: 'c' 'c' 'c' { $$ = 0; } ;
%%
int main(void) { return yyparse(); })",
                          "aacccx", {"cc"}, {}, both_back_ends),
            "syntax error in 6 ~~~");
}

TEST(Observable, AnEmptyRuleThatSetsNoValueLeavesTheSameOne) {
  const std::string rules =
      R"(%code { static int next(int *value) { const int c = getchar(); return *value = c == EOF ? 0 : c; } }
%%
s: p e f 'c' { printf("%d %d", $2, $3); } ;
p: 'a' 'b' 'd' ; e: %empty { printf("%d ", $$); } ; f: %empty ;
%%
)";
  const std::string c =
      "%define api.pure %code top { #include <stdio.h>\n#define yylex next\n"
      "#define yyerror puts\n}" +
      rules + "int main(void) { return yyparse(); }";
  EXPECT_EQ(agreed_output(c, "abdc", {"cc"}, {}, both_back_ends), "98 98 100");
  EXPECT_EQ(agreed_output("%glr-parser " + c, "abdc"), "0 0 0");
  EXPECT_EQ(agreed_output("%language \"c++\" %code {\n#define yylex next\n}" + rules +
                              "void yy::parser::error(const std::string &) {}\n"
                              "int main() { return yy::parser()(); }",
                          "abdc", {"c++"}),
            "97 97 97");
}

TEST(Observable, NoHeaderTakesTheUsersNames) {
  const std::string program = R"(%code {
int printf(const char *, ...);
typedef char key_t, wchar_t;
static int div(int a, int b) { return a / b; }
static const char *random = "random";
static int yylex(void) { return 0; }
static void yyerror(const char *message) { printf("%s", message); }
}
%token BIG_ENDIAN NULL RAND_MAX
%define parse.error detailed
%% s: %empty { printf("%d %d %d %d %s", BIG_ENDIAN, NULL, RAND_MAX, div(6, sizeof(key_t)), random); } ;
%% int main(void) { return yyparse(); })";
  EXPECT_EQ(agreed_output(program, "", {"cc", "-ffreestanding", "-nostdinc"}),
            "258 259 260 6 random");
  EXPECT_EQ(agreed_output(R"(%language "c++" %define api.value.type variant
%code top {
#define assert(condition) (std::cout << "own ")
static int index = 1, link = 2;
}
%code { int yylex(...) { return 0; } }
%% s: %empty { assert(true); std::cout << index + link; } ;
%%
void yy::parser::error(const std::string &) {}
int main() { return yy::parser()(); })",
                          "", {"c++", "-std=c++17"}),
            "own 3");
}

TEST(Observable, CommonNamesOfTheLibraryNeedNoInclude) {
  const kit::Scratch scratch;
  scratch.write("g.y", R"(%code { int printf(const char *, ...); long labs(long);
static int yylex(void) { return 0; }
static void yyerror(const char *message) { (void) message; abort(); } }
%code top { void abort(void); }
%% s: %empty { void *p = malloc(1); free(p); printf("%g", atof("1.5") + strtod("2", NULL)); } ;
%% int main(void) { return yyparse(); })");
  scratch.must_run({kit::takin_path(), "bison", "g.y"});
  scratch.must_run({"cc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "g.tab.c"});
  EXPECT_EQ(scratch.must_run({"./a.out"}).out, "3.5");
  EXPECT_EQ(
      agreed_output(
          R"(%glr-parser %code { static int yylex(void) { return 0; } void yyerror(const char *); }
%% s: %empty { const uint8_t n = strlen("abc"); printf("%d", n); } ;
%% void yyerror(const char *message) { puts(message); }
int main(void) { return yyparse(); })",
          ""),
      "3");
}

// A macro of the user's could change any other.
TEST(Observable, EveryIdentifierOfAParserInCIsItsOwnOrTheLanguages) {
  const kit::Scratch scratch;
  scratch.write("g.y", R"(%glr-parser %locations %define parse.error detailed %destructor {} 'a'
%code { int yylex(void); void yyerror(const char *); }
%% s: s s %merge <yyf> | 'a' | x 'b'+ 'c' | y 'b'+ 'd' | error; x: 'e'; y: 'e';)");
  scratch.must_run({kit::takin_path(), "bison", "g.y"});
  const std::string text = scratch.must_run({"cc", "-E", "-P", "-nostdinc", "g.tab.c"}).out;
  const std::string allowed =
      " break case char const continue default do else enum extern for goto if inline int long"
      " return short sizeof static struct switch typedef unsigned void while signed union"
      " volatile size_t ptrdiff_t malloc free first_line first_column last_line last_column ";
  for (const std::string_view word : front::code_words(text)) {
    if (!is_letter(word[0]) || word.starts_with("__") || to_lower(word).starts_with("yy")) continue;
    EXPECT_THAT(allowed, HasSubstr(fmt::format(" {} ", word)));
  }
}

TEST(Observable, MacrosAndVariablesOfBisonsCParsers) {
  EXPECT_EQ(agreed_output(c_program(R"(%locations %code {
#define YYINITDEPTH 2
#define YYSTACK_USE_ALLOCA 1
#define YYMALLOC(size) (puts("malloc"), malloc(size))
static int twice(int n) { return 2 * n; }
}
%%
s: 'a' 'b' t 'd' ;
t: 'c' {
  YY_IGNORE_MAYBE_UNINITIALIZED_BEGIN YY_IGNORE_USELESS_CAST_BEGIN
  const yytype_int16 height = YY_CAST(yytype_int16, yyssp - yyss);
  YY_IGNORE_USELESS_CAST_END YY_IGNORE_MAYBE_UNINITIALIZED_END
  YY_ASSERT(height > 0);
  YY_SYMBOL_PRINT("Here", YYSYMBOL_t, &$$, &@$);
  YY_STACK_PRINT(yyss, yyssp);
  printf("%d %d %d %d ", height, (int) (yyvsp - yyvs), (int) (yylsp - yyls), (int) yystacksize);
  printf("%d %d %d %d ", yystate, yyss[1], YYFINAL, twice(*YY_REINTERPRET_CAST(const char *, "\1")));
  printf("%d %d ", YYSIZE_MAXIMUM > 1000000, (int) YYSIZEOF(int));
  yylen = 0;
  goto yyerrlab;
} ;)"),
                          "abcd"),
            "3 3 3 8 5 1 4 2 1 4 syntax error\n");
}

TEST(Observable, MacrosAndKindsOfBisonsCxxParsers) {
  EXPECT_EQ(agreed_output(R"(%language "c++" %define api.value.type variant %define parse.trace
%define api.token.constructor %token A B
%code {
static YY_CONSTEXPR int one() YY_NOEXCEPT { return YY_CPLUSPLUS > 0; }
static void take(YY_RVREF(std::string) text) YY_NOTHROW { std::cout << text; }
static yy::parser::symbol_type yylex() {
  static int calls;
  if (calls++ > 0) return yy::parser::make_YYEOF();
  yy::parser::symbol_type token = yy::parser::make_A();
  const yy::parser::basic_symbol<yy::parser::by_kind> &base = token;
  const yy::parser::symbol_type::kind_type code = yy::parser::token::B;
  const yy::parser::by_kind other(code);
  std::cout << (base.kind_ == yy::parser::symbol_kind::S_A) << other.kind_ << ' ';
  token.kind_ = other.kind();
  return token;
}
}
%% s: A | B { YYCDEBUG << "traced"; take(YY_MOVE(std::string("B"))); std::cout << YY_CAST(int, 2.5) + one(); } ;
%%
void yy::parser::error(const std::string &) {}
int main() { return yy::parser()(); })",
                          "", {"c++"}),
            "14 B3");
}

TEST(Observable, NamesThatCannotBeProvidedAreReportedWhereTheyStand) {
  const auto messages = [](const std::string& grammar, const kit::Command& flags = {}) {
    const kit::Scratch scratch;
    scratch.write("g.y", grammar);
    return scratch.must_run(kit::Command{kit::takin_path(), "bison", "g.y"} + flags).err;
  };
  EXPECT_THAT(messages("%% s: 'a' {\n  f(yypact[yystate]); };"),
              testing::AllOf(HasSubstr("g.y:2:5: warning: yypact belongs to Bison's tables"),
                             HasSubstr("yypcontext_expected_tokens")));
  EXPECT_THAT(messages("%language \"c++\" %% s: 'a' { yystack_.size(); };"),
              HasSubstr("g.y:1:29: warning: yystack_ belongs to Bison's stack"));
  EXPECT_THAT(messages("%% s: 'a' { goto yynewstate; };"), HasSubstr("yynewstate is a place"));
  EXPECT_THAT(messages("%{ int yynext; %} %% s: 'a' { ++yynext; };"),
              HasSubstr("g.y:1:33: warning: yynext may be a variable of the parser's own"));
  EXPECT_THAT(messages("%% s: 'a' { f(*yyssp); };", {"-Dparse.lac=full"}),
              HasSubstr("yyssp points to states that this parser's tables number otherwise"));
  EXPECT_EQ(messages("%% s: 'a' { f(*yyssp, p->yynext, q.yytable, \"yypact\"); };"), "");
  EXPECT_EQ(messages("%% s: 'a' { f(yyssp - yyss); };", {"-Dparse.lac=full"}), "");
}

TEST(Observable, LookaheadCorrectionOverflowsAtTheSameDepth) {
  const std::string program = c_program(R"(%define parse.lac full %define parse.error verbose
%code {
#define YYMAXDEPTH 8
}
%% s: a a a a a a a a a | 'c' 'b' ; a: %empty | 'a' ;)",
                                        R"(int main(void) {
  for (int c; (c = getchar()) != EOF;) { ungetc(c, stdin); printf("%d ", yyparse()); }
})");
  EXPECT_EQ(agreed_output(program, "zba"),
            "syntax error\nmemory exhausted\n2 memory exhausted\n2 0 ");
}

TEST(Observable, AGlrParserKeepsTheTableThatItAsksFor) {
  const std::string program = c_program(R"(%glr-parser %define parse.error verbose %nonassoc 'a'
%% s: 'a' t 'a' | 'b' t 'b' ; t: 'a' u | 'a' v ; u: %empty %prec 'a' ; v: 'a' ;)");
  for (const char* type : {"-Dlr.type=ielr", "-Dlr.type=canonical-lr"}) {
    EXPECT_EQ(agreed_output(program, "aa", {"cc"}, {type}), "syntax error\n");
  }
}

TEST(Observable, StrictWarningsAreOnlyOfTheUsersCode) {
  const std::string rules = R"(%locations %define parse.error detailed %define api.value.type union
%token <int> A %type <int> s %destructor { YY_USE($$); } <int> %printer { YY_USE($$); } <int>
%% s: s s %dprec 1 { $$ = $1 + $2; } | A { yyerrok; yyclearin; $$ = $1; } | error { YYERROR; }
 | 'x' {
   $$ = (int) 1.5; } ;)";
  const kit::Command strict{
      "-xc++",   "-fsyntax-only",    "-DYYDEBUG=1", "-Wall",
      "-Wextra", "-Wold-style-cast", "-Wshadow",    "-Wzero-as-null-pointer-constant"};
  for (const char* head :
       {"%define parse.lac full %code { int yylex(); void yyerror(const char *); }",
        "%glr-parser %language \"c++\" %code { int yylex(...); }"}) {
    const kit::Scratch scratch;
    scratch.write("g.y", head + rules);
    scratch.must_run({kit::takin_path(), "bison", "-o", "g.c", "g.y"});
    for (const kit::Command& compiler : {kit::Command{"g++", "-Wuseless-cast"}, {"clang++"}}) {
      const std::string said = scratch.must_run(compiler + strict + kit::Command{"g.c"}).err;
      EXPECT_THAT(said, testing::ContainsRegex("g.y:5:[0-9]+: warning: use of old-style cast"));
      EXPECT_EQ(said.find("warning:"), said.rfind("warning:")) << said;
    }
  }
}

}  // namespace
}  // namespace takin::differential
