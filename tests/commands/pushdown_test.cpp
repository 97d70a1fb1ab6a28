// Deciders that count, the pre-scan of the mirror image, and the LR(0) grammar, from the outside.
#include "commands/fixture.h"
#include "kit/grammars.h"

namespace takin::commands {
namespace {

class Pushdown : public CommandTest {
protected:
  static std::string case_path(const std::string& name) {
    return kit::source_path("tests/cases/lr-regular/" + name + ".bnf");
  }
  static std::string times(std::size_t count, const std::string& text) {
    std::string all;
    for (std::size_t i = 0; i < count; ++i) all += text;
    return all;
  }
};

TEST_F(Pushdown, JavaNeedsNoFork) {
  const Json found = check(kit::source_path("languages/java.y"), {"--validate"});
  EXPECT_EQ(found["method"], "LR(PDT)");
  EXPECT_EQ(found["validation"]["fault"], nullptr);
  EXPECT_EQ(found["validation"]["unchecked_deciders"], 0);
}

// Each `<` starts a scan that could go on to the end.
TEST_F(Pushdown, CountsInLinearTime) {
  const std::size_t count = kit::large(200'000);
  for (const std::string& input : {times(count, "id < ") + "id",
                                   times(count, "id < ") + "id " + times(count / 2, "> ") + ":: id",
                                   "id ( " + times(count, "id < id , ") + "id )"}) {
    EXPECT_EQ(takin({"parse", case_path("method_reference"), "--format", "rules"}, input).status,
              0);
  }
  EXPECT_EQ(
      takin({"parse", case_path("mirror_k2"), "--format", "rules"}, "z y d c " + times(count, "a "))
          .status,
      0);
}

TEST_F(Pushdown, LeavesTheConflictsThatExpectCountsAfterFiniteScans) {
  const std::string rules = R"(%%
s: a 'x' 'y' | b 'x' 'z' | e;  a: 'c';  b: 'c';
e: u | e '<' u | e '>' u;  u: 'n' | t ':';  t: 'n' | 'n' '<' t '>';
)";
  write("g.y", rules);
  EXPECT_EQ(check("g.y")["method"], "LR(PDT)");
  for (const std::string head : {"%expect 1\n", "%glr-parser %expect 1\n"}) {
    write("g.y", head + rules);
    EXPECT_EQ(check("g.y")["verdict"], "unknown");
    EXPECT_EQ(takin({"generate", "g.y"}).status, 0) << head;
  }
}

TEST_F(Pushdown, AGrammarThatMayForkDoesNotReadItsWholeInputFirst) {
  const std::string rules = "%% s: e s 'a' | f s 'b' | 'c'; e: %empty; f: %empty;";
  write("g.y", rules);
  EXPECT_EQ(check("g.y")["method"], "RL(0)");
  write("g.y", "%glr-parser " + rules);
  EXPECT_EQ(check("g.y")["verdict"], "unknown");
}

TEST_F(Pushdown, HasNoFiniteLabels) {
  for (const char* form : {"lr0", "partition"}) {
    EXPECT_THAT(takin({"transform", case_path("ex1_3"), "--to", form}).err,
                HasSubstr("counts brackets"));
    EXPECT_THAT(takin({"transform", case_path("mirror_k2"), "--to", form}).err,
                HasSubstr("a parse from the end"));
  }
}

TEST_F(Pushdown, Lr0GrammarsExpressPrecedenceAndLeaveOutRecovery) {
  write("g.y", "%nonassoc '<' %left '+' %% e: e '<' e | e '+' e | 'n' | '(' error ')';");
  const kit::Result result = takin({"transform", "g.y", "--to", "lr0", "-o", "lr0.y"});
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.err, HasSubstr("g.y:1:"));
  EXPECT_THAT(result.err, HasSubstr("rules with `error` are left out"));
  EXPECT_EQ(check("lr0.y")["method"], "LR(0)");
}

TEST_F(Pushdown, Lr0GrammarsOfRealGrammarsAreSmall) {
  if (kit::corpus_path().empty()) GTEST_SKIP() << "TAKIN_CORPUS names no folder";
  const Json labelled = Json::parse(
      takin({"transform", kit::corpus_path() / "plpgsql.y", "--to", "lr0", "--format", "json"})
          .out);
  EXPECT_LE(labelled["rules"].size(), 3000);
  EXPECT_LE(labelled["prescan"].size(), 10);
}

}  // namespace
}  // namespace takin::commands
