// Harris's tables at real size, and what is said where the bounds do not meet.
#include <fmt/core.h>

#include "commands/fixture.h"

namespace takin::commands {
namespace {

class LargeUnrestricted : public CommandTest {};

TEST_F(LargeUnrestricted, TheCopyLanguageOverAllLetters) {
  std::string tokens = "%token mid";
  std::string rules = "\nS -> C End\nC -> mid\nEnd -> ε\n";
  for (char x = 'a'; x <= 'z'; ++x) {
    tokens += fmt::format(" {}", x);
    rules += fmt::format("C -> {0} C M{0}\nM{0} End -> {0} End\n", x);
    for (char y = 'a'; y <= 'z'; ++y) rules += fmt::format("M{0} {1} -> {1} M{0}\n", x, y);
  }
  write("copy.bnf", tokens + rules);
  write("same", "q u i z mid q u i z");
  write("other", "q u i z mid q i u z");
  const kit::Result result = takin({"parse", "copy.bnf", "--format", "rules", "same", "other"});
  EXPECT_THAT(result.err, StartsWith("other:1:20: error: syntax error"));
  EXPECT_THAT(result.out, testing::EndsWith(" 1\n==> other <==\n"));
}

TEST_F(LargeUnrestricted, AnUnrelatedRuleSetCostsLittle) {
  // 300 keywords, each of which is a name too, in 300 statements.
  std::string text = "%%\ns: statement | s ';' statement ;\nstatement: '{' n '}'";
  std::string names = ";\ne: name | e '+' name | '(' e ')' ;\nname: 'x'";
  for (int i = 0; i < 300; ++i) {
    text += fmt::format(R"( | "k{0}" e "k{1}" name)", i, (i + 1) % 300);
    names += fmt::format(" | \"k{}\"", i);
  }
  write("g.y", text + names +
                   ";\nn: 'a' n B D | 'a' 'b' D ;\n(D B): B D ;\n('b' B): 'b' 'b' ;\nD: 'c' ;\n");
  const Json found = check("g.y");
  EXPECT_EQ(found["verdict"], "deterministic");
  EXPECT_EQ(found["exact"], true);
}

TEST_F(LargeUnrestricted, PossibleConflictsAreCalledSo) {
  const std::string parity =
      "%token b e x\nS -> A T\nT -> B B T | e\nA B B -> b A\nA e -> x\nA B e -> x\n";
  write("parity.bnf", parity);
  for (const char* command : {"generate", "parse", "bison"}) {
    const std::string said = takin({command, "parity.bnf"}, "x").err;
    EXPECT_THAT(said,
                testing::AllOf(HasSubstr("up to "), HasSubstr("only possible"),
                               Not(HasSubstr("%glr-parser")), Not(HasSubstr("-Wcounterexamples"))));
  }
  write("both.bnf", parity + "S -> P b | Q b\nP -> e\nQ -> e\n");
  EXPECT_THAT(takin({"generate", "both.bnf"}).err,
              HasSubstr("1 reduce/reduce conflict, and perhaps"));
  write("certain.bnf", "%token a b\nS -> A B\nA B -> a b\nA -> a\nB -> b\n");
  EXPECT_THAT(takin({"generate", "certain.bnf"}).err,
              testing::AllOf(Not(HasSubstr("possible")), Not(HasSubstr("--effort"))));
}

}  // namespace
}  // namespace takin::commands
