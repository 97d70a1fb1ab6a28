// The commands on grammars with %soft.
#include "commands/fixture.h"

namespace takin::commands {
namespace {

class SoftKeywords : public CommandTest {
protected:
  void write_grammar(const std::string& text) const {
    write("g.y", "%token NAME /[a-z]+/\n%skip / /\n" + text);
  }
  [[nodiscard]] kit::Result parse(std::string_view text) const {
    return takin({"parse", "g.y"}, text);
  }
};

TEST_F(SoftKeywords, LookaheadDecidesWhereBothReadingsFit) {
  write_grammar(R"(%soft "match"
%%
s: "match" e ':' | e ;
e: NAME[id] | e '(' e ')' | '(' e ')' ;)");
  EXPECT_EQ(check("g.y")["verdict"], "deterministic");
  EXPECT_THAT(parse("match ((a)(b)):").out, StartsWith("s 1:1\n  \"match\" 1:1\n"));
  EXPECT_THAT(parse("match ((a)(b))").out, HasSubstr("id: NAME 1:1 \"match\"\n"));
  EXPECT_EQ(takin({"parse", "g.y", "--tokens"}, "match").out, "s\n  e\n    NAME\n");
}

TEST_F(SoftKeywords, TwoReadingsOfOneSentenceAreAnAmbiguity) {
  write_grammar("%soft \"stop\"\n%%\ns: \"stop\" | NAME ;");
  const kit::Result checked = takin({"check", "g.y"});
  EXPECT_EQ(checked.status, 1);
  EXPECT_THAT(checked.out, testing::AllOf(HasSubstr("ambiguous"), HasSubstr("NAME")));
}

TEST_F(SoftKeywords, AreExpectedOnlyWhereNoNameIs) {
  write_grammar("%soft \"as\" \"of\"\n%%\ns: '(' NAME \"as\" NAME ')' ;");
  EXPECT_THAT(parse("( )").err, HasSubstr("unexpected ')', expected NAME\n"));
  EXPECT_THAT(parse("( of )").err, HasSubstr("unexpected ')', expected \"as\"\n"));
}

TEST_F(SoftKeywords, HaveThePrecedenceOfNames) {
  write_grammar("%soft \"as\"\n%left NAME\n%%\ne: e e %prec NAME | NAME ;");
  EXPECT_EQ(check("g.y")["verdict"], "deterministic");
  EXPECT_THAT(parse("a as as").out, testing::EndsWith("\n  e 1:6\n    NAME 1:6 \"as\"\n"));
}

TEST_F(SoftKeywords, TheTokenCanBeNamed) {
  write("g.y", "%token ID GET\n%soft ID GET\n%%\ns: GET ID | ID ;");
  EXPECT_EQ(takin({"parse", "g.y", "--tokens"}, "GET GET").out, "s\n  GET\n  ID\n");
  write_grammar("%token WORD /\\w+/\n%soft WORD \"get\"\n%%\ns: NAME | WORD ;");
  EXPECT_EQ(parse("get").out, "s 1:1\n  WORD 1:1 \"get\"\n");
}

TEST_F(SoftKeywords, WorkInEveryCommand) {
  write_grammar("%soft \"get\"\n%%\ns: \"get\" NAME | NAME ;");
  for (const kit::Command& command : std::vector<kit::Command>{
           {"sample"}, {"classify"}, {"report"}, {"transform", "--to", "slr", "--format", "bnf"}}) {
    EXPECT_EQ(takin(command + kit::Command{"g.y"}).status, 0) << command[0];
  }
  write("cover.y", takin({"transform", "--to", "slr", "g.y"}).out);
  write("text", "get get");
  EXPECT_EQ(takin({"parse", "cover.y", "text"}).status, 0);
}

TEST_F(SoftKeywords, MistakesAreLocated) {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"%soft \"+=\" %% s: NAME;", "3:7: error: \"+=\" is no keyword"},
           {"%soft \"Get\" %% s: NAME;", "3:7: error: no pattern matches \"Get\""},
           {"%soft NAME %% s: NAME;", "3:7: error: %soft needs keywords"},
           {"%soft X %% s: NAME;", "3:7: error: X is no keyword"},
           {"%soft NAME NAME %% s: NAME;", "3:12: error: NAME is no keyword"},
           {"%token <n> A \"a\" %soft A %% s: NAME;", "3:24: error: A may be a NAME"},
           {"%soft \"a\" %% s: t 'x'; (t 'x'): NAME;", "3:7: error: %soft applies only"}}) {
    write_grammar(text);
    EXPECT_THAT(takin({"check", "g.y"}).err, HasSubstr(message));
  }
  write("g.y", "%soft \"a\" \"b\"\n%%\ns: \"a\";");
  EXPECT_THAT(takin({"check", "g.y"}).err, HasSubstr("1:7: error: the grammar has no patterns"));
}

}  // namespace
}  // namespace takin::commands
