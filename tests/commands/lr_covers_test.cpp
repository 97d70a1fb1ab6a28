// Covers that keep conflicts, and covers of files with more than plain rules.
#include "commands/fixture.h"

namespace takin::commands {
namespace {

class LrCovers : public CommandTest {
protected:
  [[nodiscard]] kit::Result cover(const std::string& grammar,
                                  const kit::Command& flags = {}) const {
    write("g.y", grammar);
    return takin(kit::Command{"transform", "g.y", "--to", "lalr"} + flags);
  }
};

TEST_F(LrCovers, KeptConflictsAreCountedAndPromised) {
  const std::string rules =
      "%%\ns: 'a' x 'd' | 'b' y 'd' | 'a' y 'e' | 'b' x 'e' ;\nx: 'c' | z ;\ny: 'c' ;\n"
      "z: 'i' z | 'i' z 'f' z | 'n' ;\n";
  EXPECT_THAT(cover(rules).err, HasSubstr("help: --keep-conflicts"));
  const kit::Result result = cover("%expect 7\n" + rules, {"--keep-conflicts", "-o", "cover.y"});
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.err, HasSubstr("g.y:6:4: note: the cover keeps 1 shift/reduce conflict"));
  EXPECT_THAT(read("cover.y"), StartsWith("%expect 1\n"));
  EXPECT_EQ(must_run({"bison", "cover.y"}).err, "");

  const std::string twice = "%%\ns: x | y ;\nx: 'c' ;\ny: 'c' ;\n";
  EXPECT_EQ(cover("%expect 0\n" + twice, {"--keep-conflicts"}).out, twice);
  EXPECT_EQ(cover("%glr-parser\n%expect-rr 1\n" + twice, {"--keep-conflicts"}).out,
            "%glr-parser\n%expect 0\n%expect-rr 1\n" + twice);
}

TEST_F(LrCovers, OnlyYaccsConflictsCanBeKept) {
  EXPECT_EQ(cover("%% s: 'a';", {"--keep-conflicts", "-k", "2"}).status, 2);
  EXPECT_EQ(takin({"transform", "g.y", "--to", "ll", "--keep-conflicts"}).status, 2);
  EXPECT_THAT(cover("%% s: 'a' | 'a';", {"-k", "2"}).err, Not(HasSubstr("--keep-conflicts")));
}

TEST_F(LrCovers, PlainRulesStayAsTheyWere) {
  EXPECT_EQ(cover(R"(%token NAME
%%
// A call.
call: NAME '(' argument[all] ** ',' ')' { f($1); } ;
argument[it]: NAME { g(); } '!' /* loud */ { $it = $NAME; } | call ;
)")
                .out,
            R"(%token NAME
%start call
%%
// A call.
call
  : NAME '(' argument_list ')' { f($1); }
  | NAME '(' ')' { f($1); }
  ;
argument[it]: NAME { g(); } '!' /* loud */ { $it = $NAME; } | call ;

argument_list
  : argument
  | argument_list ',' argument
  ;
)");
}

TEST_F(LrCovers, CodeForAllSymbolsSparesTheNewOnes) {
  EXPECT_THAT(cover("%token A\n%destructor { drop($$); } <>\n%%\ns: A+ { } ;").out,
              testing::AllOf(HasSubstr("%destructor { } A_list\n"),
                             HasSubstr("A_list A { { drop($2); } }")));
}

TEST_F(LrCovers, SoftKeywordsBecomeARule) {
  const std::string rules = "%token NAME MATCH\n%soft NAME MATCH\n%%\ns: MATCH NAME | NAME '=' ;\n";
  ASSERT_EQ(cover(rules, {"-o", "cover.y"}).status, 0);
  EXPECT_EQ(must_run({"bison", "cover.y"}).err, "");
  EXPECT_EQ(takin({"parse", "cover.y"}, "MATCH MATCH").status, 0);
  EXPECT_THAT(cover("%destructor { free($$); } NAME\n" + rules).err,
              HasSubstr("the soft keyword MATCH cannot have the %destructor of NAME"));
}

TEST_F(LrCovers, ConversionSplitsWherePrecedenceWouldMislead) {
  const std::string start =
      "%token ID SET UPDATE DELETE X Y\n%left SET\n%left HIGH\n%%\n"
      "t: ID %prec HIGH | ID SET ;\ns: UPDATE t SET ID | DELETE t";
  write("g.y", "%start s\n" + start + " | a X X | b X Y ;\na: ID ;\nb: ID ;\n");
  ASSERT_EQ(takin({"transform", "g.y", "--to", "unrestricted", "-o", "out.y"}).status, 0);
  for (const char* sentence : {"DELETE ID SET", "UPDATE ID SET ID", "ID X Y"})
    EXPECT_EQ(takin({"parse", "out.y"}, sentence).status, 0) << sentence;

  // Without a conflict there is nothing to convert.
  write("g.y", "%start s\n" + start + " ;\n");
  EXPECT_EQ(takin({"transform", "g.y", "--to", "unrestricted"}).out, read("g.y"));
}

TEST_F(LrCovers, PrecedenceLeavesLongLookaheadUnproved) {
  // After n + n, precedence forbids the second + that the conflict needs.
  write("g.y", "%nonassoc '+'\n%%\ns: a e | b 'n' '+' 'n' '+' ;\na: ;\nb: ;\ne: e '+' e | 'n' ;\n");
  for (const char* target : {"lalr", "unrestricted"}) {
    EXPECT_THAT(takin({"transform", "g.y", "--to", target, "-k", "4"}).err,
                HasSubstr("(4), unless precedence rules out"));
  }
}

}  // namespace
}  // namespace takin::commands
