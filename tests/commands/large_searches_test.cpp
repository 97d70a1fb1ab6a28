// Conflicts of the kinds that languages' specifications have, and what `takin check` says of them.
#include <fmt/core.h>

#include "commands/fixture.h"

namespace takin::commands {
namespace {

class Lookahead : public CommandTest {
protected:
  // Binary operators, a rule for each level, from e0 down to `operand`.
  static std::string levels(int count, const std::string& operand) {
    std::string rules;
    for (int i = 0; i < count; ++i) {
      const std::string next = i + 1 < count ? fmt::format("e{}", i + 1) : operand;
      rules += fmt::format("e{0}: {1} | e{0} \"op{0}\" {1} ;\n", i, next);
    }
    return rules;
  }
  [[nodiscard]] int status_of(const std::string& sentence) const {
    return takin({"parse", "g.y", "--format", "none"}, sentence).status;
  }
};

TEST_F(Lookahead, TellsAFieldFromAMethodInManyKindsOfBody) {
  std::string bodies = "unit: 'u'";
  for (int i = 0; i < 40; ++i) bodies += fmt::format(R"( | "k{0}" '{{' member* '}}' "end{0}")", i);
  write("g.y", "%token ID\n%%\n" + bodies + R"( ;
member: field_modifier* type ID ('=' ID)? ';' | method_modifier* type ID '(' ')' unit ;
field_modifier: "public" | note ;
method_modifier: "public" | note ;
note: '@' ID ++ '.' ('(' unit ')')? ;
type: ID arguments? | type '.' note* ID arguments? | type note* '[' ']' ;
arguments: '<' (note* type | note* '?' ("extends" type | "super" type)?) ++ ',' '>' | "<>" ;
unit: 'v' ID '<' ID ;)");
  const Json found = check("g.y");
  EXPECT_EQ(found["method"], "LR-nested");
  EXPECT_EQ(
      status_of("k7 { public ID < ? extends ID < ID > > [ ] ID ; @ ID ( u ) ID ID ( ) u } end7"),
      0);
}

TEST_F(Lookahead, SplitsAStateForAScanOverWholeExpressions) {
  // The same input follows b in `(a = b, c) => d` and in `(a, b, c) => d`.
  write("g.y", "%token ID\n%%\n" + std::string(R"(s: e ;
e: e0 | operand '=' e | name "=>" e | '(' pattern ++ ',' ')' "=>" e ;
operand: ID | '(' e ++ ',' ')' | '[' e ** ',' ']' ;
pattern: (name | '[' pattern ** ',' ']') ('=' e)? ;
name: ID ;
)") + levels(10, "operand"));
  const Json found = check("g.y");
  EXPECT_EQ(found["method"], "LR-nested");
  EXPECT_GT(found["states"], found["lalr"]["states"]);
  for (const char* sentence : {"( ID = ID , [ ID , [ ] ] = ID op3 [ ] , ID ) => ID",
                               "( ID = ID , [ ID , [ ] ] = ID op3 [ ] , ID ) op9 ID"}) {
    EXPECT_EQ(status_of(sentence), 0) << sentence;
  }
}

TEST_F(Lookahead, AnAccountOfAScanIsTrue) {
  // In `(a, b = c)` the scan reaches '=', and yet `a` is no pattern.
  const Json found = check(kit::source_path("tests/grammars/misleading_explanation.y"));
  for (const Json& conflict : found["conflicts"]) {
    for (const std::string how : conflict["how"]) {
      EXPECT_THAT(how, Not(testing::ContainsRegex("reaches (\\[ )?'='")));
    }
  }
  EXPECT_THAT(found["conflicts"].dump(), HasSubstr("reaches [ ')' ']' '['…']' ] [ '=' "));
}

TEST_F(Lookahead, AnExampleOfAScanIsFromASentence) {
  const std::string text =
      takin({"check", kit::source_path("tests/grammars/soft_match_undecided.y")}).out;
  EXPECT_THAT(text, HasSubstr("7 conflicts: 7 decided"));
  EXPECT_THAT(text,
              testing::ContainsRegex("shift on some inputs, such as '\\(' [^;]* ':' NEWLINE"));
}

TEST_F(Lookahead, ExpectThatLosesSentencesGetsAWarning) {
  const std::string rules = "%% s: | s f '(' s ')' 'x' | s 'n' '(' s ')' 'y'; f: 'n';";
  write("g.y", "%expect 1 " + rules);
  EXPECT_THAT(takin({"check", "g.y"}).err,
              testing::AllOf(StartsWith("g.y:1:1: warning: %expect turns lookahead off, so the "
                                        "parser rejects this sentence: n ( ) x"),
                             HasSubstr("without %expect")));
  const std::string more = "s: s 'e' e ';'; e: e '+' e | 'n';";
  write("g.y", "%expect 2 " + rules + more);
  EXPECT_THAT(takin({"check", "g.y"}).err, HasSubstr("that lookahead leaves: %expect 1\n"));
  EXPECT_EQ(status_of("n ( ) x"), 1);
  write("g.y", "%expect 1 " + rules + more);
  EXPECT_EQ(takin({"check", "g.y"}).err, "");
  EXPECT_EQ(takin({"check", "g.y"}).status, 0);
  EXPECT_EQ(status_of("n ( ) x"), 0);
}

TEST_F(Lookahead, ForksPassTheCheckIfExpectCountsThem) {
  const std::string rules = "%% s: e | a 'x' 'y' | b 'x' 'z'; a: 'm'; b: 'm'; e: e '+' e | 'n';";
  for (const auto& [promise, status] : {std::pair("", 1),
                                        {"%expect 1 %expect-rr 1", 0},
                                        {"%expect 1", 0},
                                        {"%expect 2 %expect-rr 1", 1}}) {
    write("g.y", fmt::format("%glr-parser {} {}", promise, rules));
    EXPECT_EQ(takin({"check", "g.y"}).status, status) << promise;
    EXPECT_EQ(status_of("m x z"), 0);
  }
}

}  // namespace
}  // namespace takin::commands
