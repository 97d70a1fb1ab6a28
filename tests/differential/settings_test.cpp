// Settings and copied text: what Bison accepts must work, and what it objects to gets a warning.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "differential/agreement.h"

namespace takin::differential {
namespace {

using kit::operator+;

kit::Result generate_with(const kit::Command& generator, const std::string& grammar,
                          const kit::Command& flags = {}) {
  const kit::Scratch scratch;
  scratch.write("g.y", grammar + (grammar.find("%%") == std::string::npos ? "\n%% s: 'a';" : ""));
  return scratch.run(generator + flags + kit::Command{"-o", "g.c", "g.y"});
}

const kit::Command our_bison{kit::takin_path(), "bison"};

TEST(BisonSettings, WhatBisonObjectsToIsAcceptedWithAWarning) {
  const std::string cxx = "%language \"c++\" ";
  const std::vector<std::pair<std::string, std::string>> cases{
      {cxx + "%define api.pure false", "api.pure has no effect in C++"},
      {cxx + "%union name { int n; }", "the name of a %union has no effect"},
      {cxx + "%define api.namespace {a::::b}", "has consecutive \"::\""},
      {cxx + "%locations %define api.location.file {l.hh}", "requires none or a \"string\""},
      {cxx + "%define api.filename.type {int}", "no effect without the parser's own class"},
      {cxx + "%define api.parser.class \"P\"", "requires '{...}' values"},
      {"%define api.value.union.name name", "has no effect without a %union"},
      {"%define api.header.include {\"g.h\"}", "has no effect without a header"},
      {"%define parse.lac.es-capacity-initial {3}", "has no effect without parse.lac"},
      {"%define parse.lac full %define parse.lac.es-capacity-initial 3", "write {3}"},
      {"%glr-parser %define api.push-pull push", "works in a GLR parser that does not fork"},
      {"%glr-parser %union { int x, y; } %type <x> s %type <y> t\n"
       "%% s: t %merge <f> {} ; t: 'a' %merge <f> {} ;",
       "result type clash on merge function f: <y> != <x>"},
      {"%% s: 'a'[n] { $.n; } ;", "write $$."},
      {"%% s: 'a' { $[1]; } ;", "stray '$'"},
      {"%% s: 'a'[n] 'b'[n.x] { $n.x; } ;", "misleading reference: $n.x"},
      {"%destructor {} <x>", "type <x> is used, but is not associated to any symbol"},
      {"%token <x> A %printer {} <x> A", "useless %printer for type <x>"},
      {"%% s: %empty | 'a' t ; t: ;", "empty rule without %empty"},
  };
  for (const auto& [grammar, warning] : cases) {
    EXPECT_NE(generate_with({"bison"}, grammar).err, "") << grammar;
    const kit::Result ours = generate_with(our_bison, grammar);
    EXPECT_EQ(ours.status, 0) << grammar;
    EXPECT_THAT(ours.err, testing::HasSubstr(warning));
  }
  EXPECT_EQ(generate_with(our_bison, cases.back().first, {"-Wno-empty-rule"}).err, "");
  EXPECT_EQ(generate_with(our_bison, "%% s: | 'a' ;").err, "");
}

TEST(BisonSettings, ActionsThatCannotDoWhatTheySeemToGetAWarning) {
  const auto said = [](const std::string& grammar) {
    return generate_with(our_bison, grammar).err;
  };
  EXPECT_THAT(said("%glr-parser %% s: 'a' { return 0; } ;"),
              testing::HasSubstr("g.y:1:25: warning: `return` ends the parse"));
  EXPECT_THAT(said("%% s: 'a' 'b'? { static int n; static const int k = 1; } ;"),
              testing::HasSubstr("g.y:1:18: warning: this action is written for 2 rules"));
  EXPECT_EQ(said("%% s: 'a' 'b'? { static const char *const k[] = {0}; } ;"), "");
  EXPECT_THAT(said("%glr-parser %% s: 'a' {\n#define V 1\n} | %?{ V } 'a' ;"),
              testing::HasSubstr("g.y:3:9: warning: other code defines this macro"));
  EXPECT_THAT(said("%glr-parser %initial-action {\n#define V 1\n} %% s: 'a' { f(V); } ;"),
              testing::HasSubstr("g.y:3:17: warning: other code defines this macro"));
  const std::string head = "%glr-parser %parse-param {struct list *p} %% s: 'a' ";
  for (const char* action : {"{ p = p->next; }", "{ ++p; }", "{ f(p++); }", "{ p += 2; }"}) {
    EXPECT_THAT(said(head + action), testing::HasSubstr("this change to a parameter")) << action;
  }
  EXPECT_THAT(said(head + "{ *p = q.p; ++p->n; q->p = p == 0; { int p = 1; } }"),
              testing::Not(testing::HasSubstr("warning")));
}

TEST(BisonSettings, ALocationInAnyCodeTurnsThemOn) {
  for (const char* code : {"%initial-action { (void) @$; }", "%destructor { (void) @$; } 'a'",
                           "%printer { (void) @$; } <unused>"}) {
    EXPECT_EQ(agreed_output(c_program(std::string(code) +
                                      "\n%% s: 'a' { printf(\"%d\", yylloc.first_line); } ;"),
                            "a"),
              "1");
  }
  EXPECT_EQ(agreed_output(R"(%glr-parser %define api.pure %locations
%code top { #include <stdio.h> }
%code { int yylex(YYSTYPE *value, YYLTYPE *place) { place->first_line = 7; return 'z'; }
        void yyerror(YYLTYPE *place, const char *message) { printf("%d", place->first_line); } }
%% s: 'a' ;
%% int main(void) { return yyparse(); })",
                          ""),
            "7");
}

TEST(BisonSettings, AliasesKeepTheirEscapes) {
  const std::string rules = R"(%token A "\u00e9" B "\x41 \?" %% s: A | B | "a\\b" ;)";
  EXPECT_EQ(agreed_output(c_program("%define parse.error verbose " + rules), ""),
            R"(syntax error, unexpected end of file, expecting "\u00e9" or "\x41 \?" or a\b)"
            "\n");
  EXPECT_EQ(agreed_output(c_program("%define parse.error detailed " + rules), ""),
            "syntax error, unexpected end of file, expecting é or A ? or a\\b\n");
}

TEST(BisonSettings, CopiedTextCompilesCleanly) {
  const kit::Scratch scratch;
  // U+202E turns the rest of a line around.
  const std::string turn{'\xe2', '\x80', '\xae'};
  scratch.write("g.y",
                "%define parse.error detailed %token A \"x" + turn + "y\"\n" + std::string(R"(
%define api.value.type {long // wide
}
%param {int first // the first, of two
} {int /* the */ second}
#line 0 "zero.y"
%code { int puts(const char *); int yylex(int a, int b) { return a + b; }
        void yyerror(int a, int b, const char *message) { puts(message + a + b); } }
%% s: A ;
%% int main(void) { return yyparse(0, 0) - 1; })"));
  scratch.must_run(our_bison + kit::Command{"g.y"});
  EXPECT_THAT(scratch.read("g.tab.c"), testing::Not(testing::HasSubstr(turn)));
  // One of Bash's tests passes its parser through a here-document.
  EXPECT_THAT(scratch.read("g.tab.c"), testing::Not(testing::EndsWith("\n\n")));
  scratch.must_run({"cc", "-std=c99", "-pedantic", "-Wall", "-Werror", "g.tab.c"});
  EXPECT_THAT(scratch.must_run({"./a.out"}).out, testing::EndsWith("expecting x" + turn + "y\n"));
}

TEST(BisonSettings, TheCompilerBlamesTheGrammarForTheNameOfAType) {
  for (const char* head : {"\n\n%union break { int n; }", "\n\n%define api.value.type {break}"}) {
    const kit::Scratch scratch;
    scratch.write("g.y", std::string(head) + "\n%% s: 'a' ;");
    scratch.must_run(our_bison + kit::Command{"g.y"});
    EXPECT_THAT(scratch.run({"cc", "-fsyntax-only", "g.tab.c"}).err, testing::StartsWith("g.y:3:"));
  }
}

TEST(BisonSettings, AutomoveWithoutVariants) {
  EXPECT_EQ(agreed_output(R"(%language "c++" %define api.value.automove
%code { int yylex(int *) { static int calls; return calls++ ? 0 : 'a'; }
        void show(int &&) { std::cout << "moved"; } }
%% s: 'a' { show($1); } ;
%% void yy::parser::error(const std::string &) {}
int main() { return yy::parser()(); })",
                          "", {"c++"}),
            "moved");
}

TEST(BisonSettings, ASymbolThatIsDroppedRunsItsDestructor) {
  EXPECT_EQ(agreed_output(R"(%language "c++" %define api.value.type variant
%define api.token.constructor %token <int> N %destructor { std::cout << '~' << $$; } <int>
%code {
yy::parser::symbol_type yylex() {
  static int calls;
  yy::parser::symbol_type skipped = yy::parser::make_N(++calls * 10);
  return yy::parser::make_N(calls);
}
}
%% s: N ;
%% void yy::parser::error(const std::string &) { std::cout << '!'; }
int main() { return yy::parser()(); })",
                          "", {"c++"}),
            "~10~1~20!~2");
}

TEST(BisonSettings, TheFirstDepthNeedNotBeAConstant) {
  EXPECT_EQ(agreed_output(c_program(R"(%code {
static int depth = 3;
#define YYINITDEPTH depth
}
%% s: 'a' s | 'b' { printf("%d", (int) yystacksize); } ;)"),
                          "aaaaaab"),
            "12");
}

TEST(BisonSettings, NamedReferencesTakeLinearTime) {
  const auto seconds_for = [](std::size_t count) {
    std::string symbols;
    std::string references;
    for (std::size_t i = 0; i < count; ++i) {
      symbols += fmt::format(" 'a'[n{}]", i);
      references += fmt::format(" $n{};", i);
    }
    const kit::Result result =
        generate_with(our_bison, fmt::format("%% s:{} {{{} }} ;", symbols, references));
    EXPECT_EQ(result.status, 0) << result.err;
    return result.cpu_seconds;
  };
  const double small = seconds_for(5'000);
  EXPECT_LT(seconds_for(50'000), 30 * small + 0.2);
}

}  // namespace
}  // namespace takin::differential
