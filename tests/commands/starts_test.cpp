// Several start symbols, and --start.
#include "commands/fixture.h"

namespace takin::commands {
namespace {

class Starts : public CommandTest {
protected:
  Starts() { write("g.y", declarations + "%start program\n%start expr\n" + rules); }

  const std::string declarations = "%skip /\\s+/\n%token NAME /[a-z]+/\n";
  const std::string rules = R"(%%
program: statement* ;
statement: NAME '=' expr ';' | '!' call ;
call: left NAME+ '.' | right NAME+ '?' ;
left: '@' ;
right: '@' ;
expr: expr '+' NAME | NAME ;
)";
};

void expect_no_marker(const kit::Result& result) {
  EXPECT_THAT(result.out + result.err, Not(testing::ContainsRegex("YY_PARSE|\\$start")));
}

TEST_F(Starts, TheFirstIsTheDefaultAndParsesAsIfAlone) {
  write("alone.y", declarations + rules);
  for (const char* text : {"a = b + c; ! @ x y ?", "", "a + b", "! @ x", "a = ;"}) {
    for (const char* format : {"tree", "json", "rules"}) {
      const kit::Result several = takin({"parse", "g.y", "--format", format}, text);
      const kit::Result alone = takin({"parse", "alone.y", "--format", format}, text);
      EXPECT_EQ(several.status, alone.status) << text;
      EXPECT_EQ(several.out + several.err, alone.out + alone.err) << text;
    }
    expect_no_marker(takin({"parse", "g.y", "--format", "trace"}, text));
  }
  EXPECT_EQ(takin({"parse", "g.y", "--all"}, "a = b;").out,
            takin({"parse", "alone.y", "--all"}, "a = b;").out);
  EXPECT_EQ(takin({"sample", "g.y"}).out, takin({"sample", "alone.y"}).out);
  EXPECT_EQ(check("g.y")["rules"], check("alone.y")["rules"]);
  EXPECT_EQ(takin({"check", "g.y", "--validate"}).status, 0);
}

TEST_F(Starts, AFlagPicksAnyRuleWithoutWarnings) {
  for (const auto& [start, text] : {std::pair("expr", "a + b"), {"call", "@ a b ."}}) {
    const kit::Result parsed = takin({"parse", "g.y", "--start", start, "--format", "json"}, text);
    EXPECT_EQ(parsed.err, "");
    EXPECT_EQ(Json::parse(parsed.out)["symbol"], start);
    EXPECT_EQ(takin({"parse", "g.y"}, text).status, 1);
    EXPECT_EQ(takin({"check", "g.y", "--start", start}).err, "");
  }
  EXPECT_EQ(takin({"sample", "g.y", "--start", "left", "-n", "1"}).out, "@\n");
  EXPECT_EQ(check("g.y", {"--start", "expr"})["conflicts"].size(), 0);
  EXPECT_EQ(check("g.y")["conflicts"].size(), 1);
  write("g.bnf", "S -> A A\nA -> a\n");
  EXPECT_EQ(takin({"parse", "g.bnf", "--start", "A"}, "a").status, 0);
}

TEST_F(Starts, APartNeedNotHaveAllExpectedConflicts) {
  write("e.y", "%expect 2\n%%\ns: a | b ;\na: a '+' a | 'x' ;\nb: b '-' b | 'y' ;\n");
  EXPECT_EQ(takin({"check", "e.y", "--start", "a"}).status, 0);
  EXPECT_EQ(takin({"parse", "e.y", "--start", "a"}, "x + x").err, "");
}

TEST_F(Starts, AnExampleNamesItsStartSymbol) {
  write("a.y", "%start s e\n%%\ns: 'k' ;\ne: e '+' e | 'x' ;\n");
  const kit::Result text = takin({"check", "a.y"});
  EXPECT_THAT(text.out, HasSubstr("a sentence of e with both parses: x + x + x"));
  expect_no_marker(text);
  const Json conflict = check("a.y")["conflicts"][0];
  EXPECT_EQ(conflict["start"], "e");
  EXPECT_EQ(conflict["sentence"], Json({"x", "+", "x", "+", "x"}));
  EXPECT_EQ(conflict["parses"][0].size(), 5);
  expect_no_marker(takin({"classify", "a.y"}));
  expect_no_marker(takin({"check", "g.y"}));
}

TEST_F(Starts, AcceptingWinsItsConflictAsAShiftDoes) {
  write("c.y", "%start a b\n%%\na: a none | 'x' ;\nnone: %empty ;\nb: 'y' ;\n");
  EXPECT_EQ(takin({"parse", "c.y", "--format", "rules"}, "x").out, "2\n");
  const kit::Result checked = takin({"check", "c.y"});
  EXPECT_THAT(checked.out, testing::ContainsRegex("accept:[^\n]*yacc's default"));
  expect_no_marker(checked);
}

TEST_F(Starts, TheEndOfInputIsNoLookahead) {
  write("z.y", "%start a b\n%%\na: a 'x' | 'x' ;\nb: 'y' ;\n");
  EXPECT_EQ(takin({"check", "z.y", "--lr-type", "lr0"}).status, 0);
}

TEST_F(Starts, ACoverHasTheStartSymbolThatWasPicked) {
  write("t.y", "%start a b\n%start c\n%%\na: b c ;\nb: 'x' | '(' b ')' ;\nc: 'y' ;\n");
  EXPECT_THAT(takin({"transform", "t.y", "--to", "slr"}).err,
              HasSubstr("t.y:1:10: error: transform needs one start symbol"));
  EXPECT_EQ(takin({"transform", "t.y", "--to", "slr", "--start", "b", "-o", "u.y"}).status, 0);
  EXPECT_EQ(takin({"parse", "u.y"}, "( x )").status, 0);
}

TEST_F(Starts, MistakesAreLocated) {
  const auto error_in = [&](const std::string& grammar, const kit::Command& flags = {}) {
    write("m.y", grammar);
    const kit::Result result = takin(kit::Command{"generate", "m.y"} + flags);
    EXPECT_EQ(result.status, 2) << grammar;
    return result.err;
  };
  EXPECT_THAT(error_in("%start a b\n%%\na: ;"), HasSubstr("1:10: error: symbol b is used"));
  EXPECT_THAT(error_in("%token b\n%start a b\n%%\na: ;"),
              HasSubstr("2:10: error: the start symbol b is a token"));
  EXPECT_THAT(error_in("%start a b\n%%\na: ;\nb: b;"),
              HasSubstr("start symbol b does not derive any sentence"));
  EXPECT_THAT(error_in("%start a b\n%%\na: b c;\n(b c): 'x';"),
              HasSubstr("1:10: error: a grammar with unrestricted rules has one start symbol"));
  EXPECT_THAT(error_in("%start a b\n%%\na: ;\nb: ;", {"--top-down"}),
              HasSubstr("1:10: error: --top-down needs one start symbol"));
  EXPECT_THAT(error_in("%define api.push-pull push\n%start a b\n%%\na: ;\nb: ;"),
              HasSubstr("cannot be used together with several start symbols"));
  EXPECT_THAT(error_in("%%\nexpr: ;", {"--start", "exp"}), HasSubstr("did you mean expr?"));
  EXPECT_EQ(takin({"check", "g.y", "--fix", "--start", "expr"}).status, 2);
}

TEST_F(Starts, TheTreeHeaderHasAFunctionForEach) {
  ASSERT_EQ(takin({"generate", "g.y", "--lang", "c++", "-o", "g.hpp"}).status, 0);
  write("main.cpp", R"(#include <iostream>
#include "g.hpp"
int main() {
  for (const g::Result& result : {g::parse("a = b;"), g::parse_program("! @ a ?"),
                                  g::parse_expr("a + b"), g::parse_expr("a = b")}) {
    std::cout << g::name(result.tree.root().kind()) << result.diagnostics.size() << ' ';
  }
})");
  must_run({"c++", "-std=c++17", "-Wall", "-Werror", "main.cpp", "-o", "main"});
  EXPECT_EQ(must_run({"./main"}).out, "program0 program0 expr0 expr1 ");
}

}  // namespace
}  // namespace takin::commands
