#include "commands/fixture.h"

namespace takin::commands {
namespace {

class Parse : public CommandTest {
protected:
  void SetUp() override { write("g.bnf", "E -> E '+' T | T\nT -> n | '(' E ')' | '\"' '\\\\'"); }
  [[nodiscard]] std::string parsed(const std::string& input, const char* format) const {
    return takin({"parse", "g.bnf", "--format", format}, input).out;
  }
};

TEST_F(Parse, PrintsEachFormat) {
  EXPECT_EQ(parsed("n + n", "rules"), "3 2 3 1\n");
  EXPECT_EQ(parsed("n + n", "tree"), "E\n  E\n    T\n      n\n  +\n  T\n    n\n");
  EXPECT_EQ(Json::parse(parsed("\" \\", "json")), Json::parse(R"(
      {"symbol": "E", "rule": 2, "children": [{"symbol": "T", "rule": 5, "children": [
        {"symbol": "\"", "index": 0}, {"symbol": "\\", "index": 1}]}]})"));
  EXPECT_THAT(parsed("\" \\", "dot"), HasSubstr(R"(n0 [label="\"", shape=box];)"));
  EXPECT_THAT(parsed("\" \\", "dot"), HasSubstr("n2 -> n1;"));
  EXPECT_THAT(
      parsed("n", "trace"),
      testing::ContainsRegex("0 +n \\$  shift 1\n0 n 1 +\\$  reduce 3 \\(T: n\\)\n.*accept\n"));
}

TEST_F(Parse, LocatesARejection) {
  write("input", "n +\n( n n )");
  const kit::Result result = takin({"parse", "g.bnf", "input"});
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(result.out, "");
  EXPECT_THAT(result.err,
              StartsWith("input:2:5: error: syntax error: unexpected n, expected '+' or ')'\n"));
  EXPECT_THAT(takin({"parse", "g.bnf"}, "n +\n").err,
              StartsWith("<stdin>:1:4: error: syntax error: unexpected end of input"));
  EXPECT_THAT(takin({"parse", "g.bnf"}, "n+n").err, HasSubstr("not a token of the grammar: n+n"));
}

TEST_F(Parse, RecoversAndStillFails) {
  write("g.y", "%% list: | list 'a' ';' | list error ';';");
  const kit::Result result = takin({"parse", "g.y", "--format", "rules"}, "a a ; a ;");
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(result.out, "1 3 2\n");
}

TEST_F(Parse, WarnsOfConflictsAndUsesYaccsDefaults) {
  write("g.bnf", "E -> E '-' E | n");
  const kit::Result result = takin({"parse", "g.bnf", "--format", "rules"}, "n - n - n");
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.out, "2 2 2 1 1\n");
  EXPECT_THAT(result.err, HasSubstr("warning: 1 shift/reduce conflict"));
}

TEST_F(Parse, NestsAMillionDeepInEveryFormat) {
  write("g.bnf", "S -> a S | b");
  std::string input;
  for (int i = 0; i < 1'000'000; ++i) input += "a ";
  for (const char* format : {"tree", "json", "rules", "trace", "dot"}) {
    EXPECT_EQ(takin({"parse", "g.bnf", "--format", format}, input + "b").status, 0) << format;
  }
}

TEST_F(Parse, AcceptsWhatSampleWrites) {
  write(
      "g.y",
      R"(%token a ARROW "=>" %nonassoc '<' %% e: e '<' e | a | 'a' | ' ' '\n' '\'' ARROW "two words" | '(' e ')';)");
  const std::string sentences = takin({"sample", "g.y", "-n", "40", "--seed", "3"}).out;
  EXPECT_EQ(takin({"sample", "g.y", "-n", "40", "--seed", "3"}).out, sentences);
  EXPECT_NE(takin({"sample", "g.y", "-n", "40", "--seed", "4"}).out, sentences);
  std::istringstream lines(sentences);
  int count = 0;
  for (std::string line; std::getline(lines, line); ++count) {
    EXPECT_EQ(takin({"parse", "g.y", "--tokens"}, line).status, 0) << line;
  }
  EXPECT_EQ(count, 40);
}

}  // namespace
}  // namespace takin::commands
