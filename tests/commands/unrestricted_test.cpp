// The commands on grammars with unrestricted rules.
#include "commands/fixture.h"

namespace takin::commands {
namespace {

class UnrestrictedRules : public CommandTest {
protected:
  const std::string g1 = kit::source_path("tests/cases/unrestricted/g1.bnf");
};

TEST_F(UnrestrictedRules, TraceHasTheMovesOfHarrissTable6) {
  std::istringstream lines(takin({"parse", g1, "--format", "trace"}, "a a b b c c").out);
  std::string moves;
  for (std::string line; std::getline(lines, line);) moves += line.substr(line.rfind(' '));
  EXPECT_EQ(moves, " move S2 S2 S4 S8 R4 S4 S6 S9 R5 S11 R3 S7 R2 S3 S5 S9 R5 S10 R1 S1 R0 $");
}

TEST_F(UnrestrictedRules, ShowTheDerivationGraph) {
  const auto shown = [&](const char* format) {
    return takin({"parse", g1, "--format", format}, "a a b b c c").out;
  };
  EXPECT_THAT(shown("tree"),
              testing::AllOf(HasSubstr("b  (step 1, with B)\n"), HasSubstr("B  (in step 1)\n")));
  EXPECT_EQ(Json::parse(shown("json"))["children"][2],
            Json::parse(R"({"symbol": "B", "joins": 3, "place": 1})"));
  EXPECT_THAT(shown("dot"), HasSubstr("[label=4, shape=diamond]"));
}

TEST_F(UnrestrictedRules, CheckTellsProofFromIgnorance) {
  write("ambiguous.bnf", "%token a b\nS -> A B\nA B -> a b\nA -> a\nB -> b\n");
  const Json ambiguous = check("ambiguous.bnf");
  EXPECT_EQ(ambiguous["verdict"], "ambiguous");
  EXPECT_EQ(ambiguous["conflicts"][0]["derivations"],
            Json::parse("[[[0,2],[0,1]], [[0,3],[1,4],[0,1]]]"));

  write("far.bnf", "%token a b c d\nS -> A b c | B b d\nA -> a\nB -> a\nA b -> c\n");
  EXPECT_EQ(check("far.bnf")["verdict"], "unknown");
  EXPECT_EQ(check("far.bnf")["lalr1"], false);

  // The number of B's is even, which no blurred context can tell.
  write("parity.bnf",
        "%token b e x\nS -> A T\nT -> B B T | e\nA B B -> b A\nA e -> x\nA B e -> x\n");
  const Json parity = check("parity.bnf");
  EXPECT_EQ(parity["lalr1"], nullptr);
  EXPECT_EQ(parity["conflicts"][0]["certain"], false);
}

TEST_F(UnrestrictedRules, DeadEndsCanBeLeftOut) {
  // Only a derivation that never finishes puts x after the first A.
  write("g.bnf", "%token a b x\nS -> A x N | a x | A b\nA -> a\nN b -> b\n");
  EXPECT_EQ(check("g.bnf")["lalr1"], false);
  EXPECT_EQ(check("g.bnf", {"-Dlr.keep-dead-ends=false"})["verdict"], "deterministic");
}

TEST_F(UnrestrictedRules, StepLimitIsNoVerdict) {
  const std::string g7 = kit::source_path("tests/cases/unrestricted/g7.bnf");
  const kit::Result result = takin({"parse", g7, "--max-steps", "100"}, "0 0 0 0 0 0 0 0");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, HasSubstr("step limit"));
  EXPECT_EQ(takin({"parse", g7, "--max-steps", "0"}).status, 2);
}

TEST_F(UnrestrictedRules, ConversionGivesHarrissExample5) {
  write("g9.bnf", "S -> b S S | a | a a c\n");
  EXPECT_EQ(
      Json::parse(
          takin({"transform", "g9.bnf", "--to", "unrestricted", "--format", "json"}).out)["rules"],
      Json::parse(R"([{"lhs": ["S0"], "rhs": ["S", "Z"]}, {"lhs": ["Z"], "rhs": []},
                {"lhs": ["S"], "rhs": ["b", "S", "S", 1]}, {"lhs": ["S", "b"], "rhs": ["a", "b", 2]},
                {"lhs": ["S", "a"], "rhs": ["a", "a", 2]}, {"lhs": ["S", "Z"], "rhs": ["a", "Z", 2]},
                {"lhs": ["S"], "rhs": ["a", "a", "c", 3]}])"));
  write("g9.y",
        "%start s\n%%\ns: 'b' s s { $$ = $2 + $3; } | 'a' { $$ = 1; } | 'a' 'a' 'c' { $$ = 0; }\n");
  for (const auto& [from, to] :
       {std::pair("g9.bnf", "out.bnf"), {"g9.bnf", "plain.y"}, {"g9.y", "out.y"}}) {
    ASSERT_EQ(takin({"transform", from, "--to", "unrestricted", "-o", to}).status, 0);
    EXPECT_EQ(check(to)["method"], "unrestricted SLR(1)") << read(to);
  }
  write("stubborn.bnf", "S -> A | b a b | c A a\nA -> ε | a\n");
  const kit::Result result = takin({"transform", "stubborn.bnf", "--to", "unrestricted"});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, HasSubstr("still has"));
}

TEST_F(UnrestrictedRules, ConversionKeepsTheStartAfterAUselessFirstRule) {
  write("g.y", "%% s: w | z z | y z; y: %empty; z: 'b' y 'a'; w: w 'c';");
  ASSERT_EQ(takin({"transform", "g.y", "--to", "unrestricted", "-o", "u.y"}).status, 0);
  EXPECT_EQ(takin({"parse", "u.y"}, "b a").status, 0);
}

TEST_F(UnrestrictedRules, ConversionKeepsWhatActionsMean) {
  write("g.y", R"(%token ID
%%
S: A ID 'a' | B ID 'b';
A: 'c' | '-' A | '+' A { f(); } | '!' A { $$ = 1; } | '?' ID { $$ = $ID; };
B[ID]: '-' A { $ID = 1; } | '+' A | '!' A | '?' ID[it];
)");
  ASSERT_EQ(takin({"transform", "g.y", "--to", "unrestricted", "-o", "out.y"}).status, 0);
  for (const char* rule :
       {"ID ID[unused] { $$ = $ID; }", "'-' A ID { $$ = $1; }", "'+' A ID { (void) $$; f(); }",
        "'!' A ID { $$ = 1; }", "(B[ID] ID)\n  : '-' A ID[unused] { $ID = 1; }"}) {
    EXPECT_THAT(read("out.y"), HasSubstr(rule));
  }
  EXPECT_EQ(check("out.y")["verdict"], "deterministic");
}

TEST_F(UnrestrictedRules, ConversionKeepsPrecedenceOnTheOtherRules) {
  const std::string rules = "%%\nS: A 'x' 'a' | B 'x' 'b' | E; A: 'c'; B: 'c';\n";
  write("g.y", "%left '+'\n" + rules + "E: E '+' E | 'n';\n");
  ASSERT_EQ(takin({"transform", "g.y", "--to", "unrestricted", "-o", "out.y"}).status, 0);
  EXPECT_EQ(takin({"parse", "out.y", "--format", "rules"}, "n + n + n").out, "9 9 8 9 8 5 2 1\n");

  // Precedence takes the place of lookahead for A before '+'.
  write("g.y", "%left 'c' '+'\n" + rules + "E: A '+' | 'c' '+' 'n';\n");
  const kit::Result result = takin({"transform", "g.y", "--to", "unrestricted"});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, HasSubstr("the precedence of '+' would not act alike"));
}

TEST_F(UnrestrictedRules, SamplesSentencesThatLieFarApart) {
  write("tens.bnf",
        "%token a l r\nS -> L X r\nL -> l | L D\nD X -> X X X X X X X X X X D\nD r -> r\nX -> a\n");
  std::istringstream lines(takin({"sample", "tens.bnf", "-n", "40", "--size", "2000"}).out);
  std::set<std::ptrdiff_t> counts;
  for (std::string line; std::getline(lines, line);) counts.insert(std::ranges::count(line, 'a'));
  EXPECT_THAT(counts, ElementsAre(1, 10, 100, 1000));
}

TEST_F(UnrestrictedRules, CommandsForContextFreeGrammarsSaySo) {
  for (const kit::Command& command : std::vector<kit::Command>{{"classify", g1},
                                                               {"transform", g1, "--to", "ll"},
                                                               {"parse", g1, "--all"},
                                                               {"check", g1, "--fix"},
                                                               {"check", g1, "--lr-type", "ielr"},
                                                               {"generate", g1, "--top-down"},
                                                               {"bison", "-v", g1}}) {
    const kit::Result result = takin(command);
    EXPECT_EQ(result.status, command[0] == "bison" ? 1 : 2) << command[0];
    EXPECT_THAT(result.err, HasSubstr("only to context-free grammars"));
  }
}

TEST_F(UnrestrictedRules, MistakesAreLocated) {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"S -> A B\nA B -> a\n",
            "2:1: error: a rule with several symbols on the left needs a %token line"},
           {"%%\ns: 'a' 'b';\n('a' 'b'): 'c';\n", "3:2: error: a left side needs a nonterminal"},
           {"%%\ns: a b | YYEOF;\n(a b): 'c';\n",
            "2:10: error: a grammar with unrestricted rules cannot use"},
           {"%%\ns: a error;\n(a error): 'c';\n", "3:4: error: error cannot stand in a left side"},
           {"%%\ns: a b\n(a b): 'c' { $$3 = 1; }\n", "3:14: error: integer out of range: $$3"}}) {
    const kit::Result result = takin({"check", "-"}, text);
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.err, HasSubstr(message));
  }
}

}  // namespace
}  // namespace takin::commands
