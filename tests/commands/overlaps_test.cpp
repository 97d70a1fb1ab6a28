// What `check` says of tokens that overlap.
#include "commands/fixture.h"

namespace takin::commands {
namespace {

class CheckOverlaps : public CommandTest {
protected:
  CheckOverlaps() {
    write("g.y", R"(%token NAME /[a-z]\w*/ HEX /[0-9a-f]{3}/
%skip /\s+/
%%
entry: NAME '=' (NAME | HEX) | '#' HEX ;
)");
  }
};

TEST_F(CheckOverlaps, AreNotesThatLeaveTheStatusAlone) {
  const kit::Result result = takin({"check", "g.y", "-Werror"});
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.err, "");
  EXPECT_THAT(result.out, StartsWith("g.y:1:13: note: NAME wins over HEX where only HEX can"));
  EXPECT_THAT(result.out, HasSubstr("  after '#', the text `aaa` is NAME, and is not HEX\n"
                                    "help: with %define lex.contextual,"));
  EXPECT_THAT(result.out, HasSubstr("NAME wins over HEX where both can come next"));
  EXPECT_THAT(result.out, HasSubstr("  the lexer settles 2 overlaps of tokens\n"));
}

TEST_F(CheckOverlaps, AreInTheJson) {
  EXPECT_EQ(check("g.y", {"-Dlex.contextual"})["overlaps"],
            Json::parse(R"([{"kind": "both_fit", "winner": "NAME", "loser": "HEX",
                             "before": ["NAME", "="], "text": "aaa", "lost": ["HEX"]}])"));
  EXPECT_EQ(check("g.y", {"--effort", "0"})["overlaps_untried"], true);
  write("tokens.y", "%% s: 'a' ;");
  EXPECT_FALSE(check("tokens.y").contains("overlaps"));
}

TEST_F(CheckOverlaps, ThatAreAlikeAreLeftToTheJson) {
  write("op.y", "%token OP /[-+*<>]+/ %% s: OP | '-' | '+' | '*' | '<' | '>' ;");
  EXPECT_EQ(check("op.y")["overlaps"].size(), 5);
  const std::string text = takin({"check", "op.y"}).out;
  EXPECT_THAT(text, testing::AllOf(HasSubstr("'+' wins over OP"), Not(HasSubstr("'*' wins")),
                                   HasSubstr("5 overlaps of tokens; --json lists them all")));
}

TEST_F(CheckOverlaps, NameTheirStartSymbol) {
  write("two.y", "%start a b %token X /x+/ Y /[xy]/ %% a: X ; b: Y ;");
  EXPECT_EQ(check("two.y")["overlaps"][0]["start"], "b");
  EXPECT_THAT(takin({"check", "two.y"}).out, HasSubstr("in b, at the start, the text `x` is X"));
}

}  // namespace
}  // namespace takin::commands
