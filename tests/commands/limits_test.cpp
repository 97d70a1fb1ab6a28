// Grammars past the limits of docs/limits.md, and degenerate ones, in a gigabyte of memory.
#include <fmt/core.h>

#include "commands/fixture.h"

namespace takin::commands {
namespace {

class Limits : public CommandTest {
protected:
  // `pattern` with each number below `count` for {0}, and its successor for {1}.
  static std::string numbered(std::string_view pattern, int count) {
    std::string text;
    for (int i = 0; i < count; ++i) text += fmt::format(fmt::runtime(pattern), i, i + 1);
    return text;
  }

  [[nodiscard]] kit::Result capped(const kit::Command& arguments) const {
    return run(kit::Command{"prlimit", "--as=1000000000", kit::takin_path()} + arguments);
  }

  void expect_refusal(const std::string& name, const std::string& grammar, std::string_view reason,
                      const kit::Command& flags = {}) const {
    write(name, grammar);
    const kit::Result result = capped(kit::Command{"generate", name, "-o", "p.c"} + flags);
    EXPECT_EQ(result.status, 2) << reason;
    EXPECT_THAT(result.err, testing::AllOf(HasSubstr(name), HasSubstr(reason)));
    EXPECT_THAT(files(), Not(testing::Contains("p.c")));
  }
};

TEST_F(Limits, OfAGrammarsText) {
  expect_refusal("g.y", "%% s: ;" + std::string(16 << 20, '\n'), "16777216 bytes");
  expect_refusal("g.y", "%% s:" + numbered(" s", 1'000'000), "1000000 words");
  expect_refusal("g.bnf", "S ->" + numbered(" a", 1'000'000), "1000000 words");
  expect_refusal("g.y", "%% s:" + std::string(300'000, '|'), "250000 rules");
  expect_refusal("g.y", "%% s:" + numbered("{{}}", 300'000), "250000 rules");
  expect_refusal("g.bnf", "S ->" + std::string(300'000, '|'), "250000 rules");
  expect_refusal("g.bnf", "S ->" + numbered(" t{0}", 20'001), "20000 tokens");
  expect_refusal("g.y", "%% s:" + std::string(100'000, '('), "nested too deeply");
}

TEST_F(Limits, OfAnAutomaton) {
  // The 41st token from the end is an a.
  expect_refusal("g.bnf",
                 "S -> a S | b S | a X0\nX40 -> c\n" + numbered("X{0} -> a X{1} | b X{1}\n", 40),
                 "1000000 states");
  expect_refusal("g.bnf", numbered("N{0} -> N{1} | t{0} N{1} t{0}\n", 10'000), "lookahead sets");
}

TEST_F(Limits, OfLookahead) {
  write("g.bnf", "S -> a");
  EXPECT_EQ(capped({"classify", "g.bnf", "-k", "16"}).status, 0);
  const kit::Result result = capped({"classify", "g.bnf", "-k", "17"});
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, HasSubstr("16"));
}

TEST_F(Limits, AGrammarAtTheLimitOfTokensIsGenerated) {
  write("g.bnf", "S -> t" + numbered(" | t{0}", 19'999));
  EXPECT_EQ(capped({"generate", "g.bnf", "-o", "p.c"}).status, 0);
}

TEST_F(Limits, DegenerateGrammarsEndWithAMessageThatNamesTheFile) {
  expect_refusal("g.y", "", "expected %%");
  expect_refusal("g.bnf", "", "no rules");
  expect_refusal("g.y", "%% s: { if (x) {", "missing }");
  expect_refusal("g.y", "%% s: s 'a';", "does not derive any sentence");
  write("g.y", "%% s: a | 'x'; a: s;");
  const kit::Result cyclic = capped({"check", "g.y"});
  EXPECT_EQ(cyclic.status, 1);
  EXPECT_THAT(cyclic.out, HasSubstr("g.y: ambiguous"));
}

TEST_F(Limits, AConflictOfAThousandRulesIsExplained) {
  write("g.bnf", "S -> a" + numbered(" | a", 1'000));
  EXPECT_EQ(Json::parse(capped({"check", "--json", "g.bnf"}).out)["verdict"], "ambiguous");
}

TEST_F(Limits, ColumnsAreExactInLongLines) {
  write("g.y", "%% s: /*" + numbered("é€\t", 2'000) + "*/ missing;");
  EXPECT_THAT(takin({"check", "g.y"}).err, StartsWith("g.y:1:16012: error"));
}

}  // namespace
}  // namespace takin::commands
