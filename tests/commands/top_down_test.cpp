// LL covers and top-down parsers with precedence and recovery, and the objects of Lee and Choe.
#include "commands/fixture.h"

namespace takin::commands {
namespace {

using testing::AllOf;

class TopDown : public CommandTest {
protected:
  static std::string paper(const std::string& name) {
    return kit::source_path("tests/cases/ll-cover") / (name + ".bnf");
  }

  // Its tokens are characters.
  void build(const std::string& declarations, const std::string& rules) {
    write("g.y", declarations +
                     "\n%code { #include <stdio.h>\nint yylex(void); void yyerror(const char *m) { "
                     "puts(m); } }\n%%\n" +
                     rules +
                     "\n%%\nint yylex(void) { int c = getchar(); return c == EOF ? 0 : c; }\n"
                     "int main(void) { return yyparse(); }");
    ASSERT_EQ(takin({"generate", "g.y", "--top-down", "-o", "g.c"}).err, "");
    must_run({"cc", "-Wall", "-Wextra", "-Werror", "g.c", "-o", "g"});
  }
};

const std::string nearest_else = "%%\nS: 'i' S | 'i' S 'e' S | 'x';\n";

TEST_F(TopDown, OperatorsClimbInOneFunctionAndErrorsListTheirLevel) {
  build("%nonassoc '<' %left '+' %left '*' %right '^'",
        "e: 'n' | e '<' e | e '+' e | e '*' e | e '^' e | '(' e ')';");
  EXPECT_THAT(read("g.c"),
              AllOf(HasSubstr("yyparse_e(YYCONTEXT, int yylevel)"), Not(HasSubstr("yyparse_e_"))));
  EXPECT_EQ(run({"./g"}, "n<n<n").out, "syntax error: unexpected '<', expected '+', '*' or '^'\n");
  EXPECT_EQ(run({"./g"}, "(n^n n").out,
            "syntax error: unexpected invalid token, expected '<', '+', '*', '^' or ')'\n");
  std::string flat = "n";
  for (int i = 0; i < 50'000; ++i) flat += "+n*n";
  EXPECT_EQ(run({"./g"}, flat).status, 0);
}

TEST_F(TopDown, RecoveryDoesNotNest) {
  build("%define parse.error simple",
        "list: %empty | list item | list error ';' { yyerrok; }; item: 'a' ';' | '{' list '}';");
  std::string text;
  for (int i = 0; i < 20'000; ++i) text += "{a;?;}aa;";
  const kit::Result result = run({"./g"}, text);
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(std::ranges::count(result.out, '\n'), 40'000);
}

TEST_F(TopDown, ActionsStandInTheOrderOfTheFileAndMayJumpToOneAnother) {
  build("%locations %define api.value.type {int}", R"(s: u t { printf("%d %d\n", $1, $2); };
t: 'b' { $$ = 1;
#define STEP 10
  more: $$ += STEP; };
u: 'a' { $$ = 2 * STEP; goto more; } | error { $$ = 0; };)");
  EXPECT_EQ(run({"./g"}, "ab").out, "30 11\n");
  EXPECT_THAT(run({"./g"}, "?b").out, testing::EndsWith("\n0 11\n"));
}

TEST_F(TopDown, ADanglingElseNeedsExpectOrPrecedence) {
  write("g.y", nearest_else);
  for (const kit::Command& command :
       {kit::Command{"generate", "g.y", "--top-down"}, {"transform", "g.y", "--to", "ll"}}) {
    const kit::Result result = takin(command);
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.err, AllOf(HasSubstr("rule 2 takes part"), HasSubstr("with %expect")));
  }
  for (const std::string declarations : {"%expect 1\n", "%right 'i' 'e'\n"}) {
    write("g.y", declarations + nearest_else);
    EXPECT_EQ(takin({"generate", "g.y", "--top-down"}).status, 0);
    const kit::Result result = takin({"transform", "g.y", "--to", "ll", "--format", "json"});
    EXPECT_THAT(result.err, HasSubstr("warning: the cover is not quite LL(1): on 'e'"));
    EXPECT_EQ(Json::parse(result.out)["greedy"], Json({"e"}));
    must_run({kit::takin_path(), "transform", "g.y", "--to", "ll", "-o", "cover.y"});
    EXPECT_THAT(must_run({"bison", "cover.y"}).err, HasSubstr("1 shift/reduce conflict"));
  }
}

TEST_F(TopDown, InfixOperatorsHaveAStrictCover) {
  write("g.y", "%nonassoc '<' %left '+' %right '^' %% e: 'n' | e '<' e | e '+' e | e '^' e;");
  ASSERT_EQ(takin({"transform", "g.y", "--to", "ll", "-o", "cover.bnf"}).err, "");
  EXPECT_EQ(Json::parse(takin({"classify", "cover.bnf", "--json"}).out)["LL(1)"], true);
}

TEST_F(TopDown, NamesTheRulesToBlame) {
  for (const auto& [text, reason] : std::vector<std::pair<std::string, std::string>>{
           {"%% s: a 'x' | b 'y' | error; a: '-' a | 'c'; b: '-' b | 'd';",
            "'-' can come again and again"},
           {"%% s: a 'x' 'p' | b 'x' 'q' | error; a: 'c'; b: 'c';",
            "the move on 'x' depends on later tokens"},
           {"%left '+' %% e: e '+' e | e e | 'n';", "shift/reduce conflict"},
           {"%glr-parser %expect 1 %% e: e '+' e | 'n' | error;", "its parser forks"}}) {
    write("g.y", text);
    const kit::Result result = takin({"generate", "g.y", "--top-down"});
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.err, AllOf(HasSubstr(reason), HasSubstr("takes part")));
    EXPECT_THAT(files(), ElementsAre("g.y"));
  }
}

TEST_F(TopDown, UnsimplifiedCoversHaveTheSizesOfAlgorithm1) {
  for (const auto& [name, rules] :
       {std::pair("expressions", 38), {"json", 104}, {"statements", 901}}) {
    const Json cover = Json::parse(
        takin({"transform", paper(name), "--to", "ll", "--unsimplified", "--format", "json"}).out);
    EXPECT_EQ(cover["rules"].size(), rules);
    EXPECT_EQ(cover["goals"][0]["name"], cover["start"]);
    EXPECT_EQ(cover["goals"][0]["stack"], Json::array());
  }
  for (const char* file : {"cover.bnf", "cover.y"}) {
    must_run({kit::takin_path(), "transform", paper("expressions"), "--to", "ll", "--unsimplified",
              "-o", file});
    EXPECT_EQ(Json::parse(takin({"classify", file, "--json", "-k", "1"}).out)["LL(1)"], true);
  }
}

TEST_F(TopDown, TheDGraphIsTextJsonOrDot) {
  write("g.bnf", "S -> a S b | ε\n");
  const kit::Command graph{"transform", "g.bnf", "--to", "d-graph"};
  EXPECT_THAT(takin(graph + kit::Command{"-k", "2"}).out,
              AllOf(StartsWith("(S, $ $) d^ε (a, a)\n"), HasSubstr("(S, b $) d^{a S} (b, b)\n")));
  EXPECT_EQ(
      Json::parse(takin(graph + kit::Command{"--format", "json"}).out)["edges"][1],
      Json::parse(
          R"({"from": "S", "follower": ["$end"], "prefix": ["a"], "to": "S", "after": ["b"]})"));
  ASSERT_EQ(takin(graph + kit::Command{"-o", "g.dot"}).status, 0);
  EXPECT_THAT(read("g.dot"), HasSubstr(R"~("(S, b)" -> "(S, b)" [label="a"];)~"));
  for (const kit::Command& flags : {kit::Command{"--to", "d-graph", "--format", "y"},
                                    {"--to", "ll", "--format", "dot"},
                                    {"--to", "lalr", "--unsimplified"}})
    EXPECT_EQ(takin(kit::Command{"transform", "g.bnf"} + flags).status, 2);
}

}  // namespace
}  // namespace takin::commands
