#include "commands/fixture.h"

namespace takin::commands {
namespace {

class Conflicts : public CommandTest {
protected:
  std::string fixed(const std::string& text) {
    write("g.y", text);
    EXPECT_EQ(takin({"check", "g.y", "--fix"}).status, 0);
    return read("g.y");
  }
};

TEST_F(Conflicts, BracketsCountInsideWrappers) {
  for (const char* wrappers :
       {"L -> '('\nR -> ')' | R nl", "L -> '(' | L nl\nR -> Lines ')'\nLines -> | Lines nl",
        "L -> Lines '('\nR -> ')'\nLines -> | Lines nl"}) {
    write("g.bnf", std::string("E -> id | id '=' E | L Es R | L Ps R '=>' E\nEs -> E | Es ',' "
                               "E\nPs -> P | Ps ',' P\nP -> id | id '=' E\n") +
                       wrappers);
    EXPECT_EQ(check("g.bnf")["method"], "LR-nested") << wrappers;
    EXPECT_EQ(
        takin({"parse", "g.bnf"}, "( id , id = ( ( id , id ) => id ) ) => ( id , id )").status, 0)
        << wrappers;
  }
}

TEST_F(Conflicts, DecidersUseOnlyTheMovesThatPrecedenceLeaves) {
  // Both x and y can be followed by any number of 'l' and then 'c' 'c', until %nonassoc forbids
  // one.
  write(
      "g.y",
      "%% s: x ls t | y ls 'c' 'c'; t: u 'c' | u 'd'; u: 'e' | 'c'; x: 'a'; y: 'a'; ls: | ls 'l';");
  EXPECT_EQ(check("g.y")["verdict"], "ambiguous");
  write(
      "g.y",
      "%nonassoc 'c' %% s: x ls t | y ls 'c' 'c'; t: u 'c' | u 'd' | 'c' 'c' 'z'; u: 'e' | 'c'; x: "
      "'a'; y: 'a'; ls: | ls 'l';");
  EXPECT_EQ(check("g.y")["method"], "LR-regular");
  EXPECT_EQ(takin({"parse", "g.y", "--format", "rules"}, "a l c c").out, "9 10 11 2\n");
}

TEST_F(Conflicts, SplitsOnlyTheStatesThatNeedIt) {
  for (const auto& [name, extra] : {std::pair("field/lambda_or_tuple", 0),
                                    {"field/arrow_defaults", 0},
                                    {"lr-regular/intro", 0},
                                    {"field/bind_or_route", 1},
                                    {"lr-regular/ex1_2", 3}}) {
    const Json found = check(kit::source_path("tests/cases/" + std::string(name) + ".bnf"));
    EXPECT_EQ(found["states"], found["lalr"]["states"].get<int>() + extra) << name;
  }
}

TEST_F(Conflicts, AnErrorIsAtTheFirstBadTokenWhereverTheDeciderLeads) {
  const kit::Result result =
      takin({"parse", kit::source_path("tests/cases/lr-regular/destructure.bnf")},
            "[ id , [ num ] ] = id");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(
      result.err,
      StartsWith("<stdin>:1:18: error: syntax error: unexpected '=', expected end of input\n"));
}

TEST_F(Conflicts, BisonModeDecidesOnlyWhenAsked) {
  write("g.y", "%% s: a 'x' 'y' | b 'x' 'z'; a: 'n'; b: 'n';");
  EXPECT_THAT(takin({"bison", "g.y"}).err, HasSubstr("1 reduce/reduce conflict"));
  EXPECT_EQ(takin({"bison", "-Dlr.type=auto", "g.y"}).err, "");
}

TEST_F(Conflicts, APartitionIsNeverIgnoredSilently) {
  write("g.y", "%partition { .* 'y' } %% s: a 'x' 'y' | b 'x' 'z'; a: 'n'; b: 'n';");
  EXPECT_EQ(takin({"bison", "g.y"}).err, "");
  EXPECT_THAT(takin({"bison", "-Dlr.type=lalr", "g.y"}).err, HasSubstr("%partition has no effect"));
}

TEST_F(Conflicts, ExpectedOnesAreExplainedAndLeftToYaccsDefaults) {
  write("g.y", "%expect 1 %% s: | s f '(' s ')' 'x' | s 'n' '(' s ')' 'y'; f: 'n';");
  const kit::Result result = takin({"check", "g.y"});
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.out, HasSubstr("'('…')'"));
  EXPECT_EQ(takin({"parse", "g.y"}, "n ( ) x").status, 1);
}

TEST_F(Conflicts, AGrammarWithoutThemGetsTheSameCode) {
  const std::string path = kit::source_path("bench/grammars/clike.y");
  const std::string code = takin({"generate", path, "-o", "/dev/stdout"}).out;
  EXPECT_EQ(takin({"bison", path, "-o", "/dev/stdout"}).out, code);
  EXPECT_THAT(code, testing::AllOf(HasSubstr("yyparse"), Not(HasSubstr("yyqueued_t"))));
}

TEST_F(Conflicts, TheExamplesRunAndBisonsParsersDoNot) {
  struct Example {
    std::string name;
    const char* input;
    const char* output;
  };
  for (const auto& [name, input, output] :
       {Example{"arrows.y", "(a, b = [c]) => [a, b] = (b, a)\n",
                "function(a, default(b, array(c)): assign(pattern(a, b), sequence(b, a)))\n"},
        Example{"sets.y", "(1 + 2) * 3 - 1 = 8\n(1 + 2) * 2 - 1 == 2\n",
                "equal numbers\nequal sets\n"}}) {
    write(name, kit::read_file(kit::source_path("examples/" + name)));
    must_run({kit::takin_path(), "generate", name, "-o", "ours.c"});
    must_run({"cc", "-Wall", "-Wextra", "-Werror", "ours.c", "-o", "ours"});
    EXPECT_EQ(must_run({"./ours"}, input).out, output);
    const std::string warnings = must_run({"bison", name, "-o", "theirs.c"}).err;
    EXPECT_THAT(read(name), HasSubstr(warnings.substr(0, warnings.find('\n'))));
    must_run({"cc", "theirs.c", "-o", "theirs"});
    EXPECT_EQ(run({"./theirs"}, input).status, 1);
  }
}

TEST_F(Conflicts, FixKeepsWhatTheParserDoes) {
  EXPECT_EQ(fixed("%token N\r\n\r\n%%\r\ne: e '-' e | N;\r\n"),
            "%token N\r\n%right '-'\r\n\r\n%%\r\ne: e '-' e | N;\r\n");
  EXPECT_EQ(fixed("\xef\xbb\xbf%token I E\n%expect 1\n%%\ns: I s { f(); } | I s E s | ;"),
            "\xef\xbb\xbf%token I E\n%expect 0\n%precedence BELOW_E\n%precedence E\n%%\ns: I s "
            "%prec BELOW_E { f(); } | I s E s | ;");
  EXPECT_EQ(fixed("%% s: 'a' | 'b' | 'a' { lost(); } ;"), "%% s: 'a' | 'b'  ;");
}

TEST_F(Conflicts, FixSeesPastAnEmptyFirstRule) {
  write("g.y", "%% s: begin e; begin: ; e: e '-' e | 'n';");
  const Json fixes = check("g.y")["problems"][0]["fixes"];
  ASSERT_EQ(fixes.size(), 2);
  EXPECT_EQ(fixes[0]["keeps_behaviour"], true);
  EXPECT_EQ(fixes[1]["keeps_behaviour"], false);
  EXPECT_EQ(
      fixes[1]["edits"],
      Json::parse(
          R"([{"file": "g.y", "line": 1, "column": 1, "offset": 0, "length": 0, "text": "%left '-'\n"}])"));
}

TEST_F(Conflicts, FixSaysWhatTheLanguageLoses) {
  write("g.y", kit::read_file(kit::source_path("tests/golden/lost_sentences.y")));
  EXPECT_THAT(takin({"check", "g.y", "--fix"}).err, HasSubstr("the language loses sentences"));
}

TEST_F(Conflicts, FindsParsesThatBeginARuleAlikeAndEndItDifferently) {
  write("g.y", "%% s: type d | fn d '(' ')'; type: 'n'; fn: 'n'; d: 'n' | 'n' '(' ')';");
  EXPECT_EQ(check("g.y")["conflicts"][0]["sentence"], Json({"n", "n", "(", ")"}));
}

TEST_F(Conflicts, ACycleAtTheStartSymbolIsAnAmbiguity) {
  write("g.y", "%% s: s | 'a';");
  EXPECT_EQ(check("g.y")["conflicts"][0]["parses"], Json::parse("[[2], [2, 1]]"));
  EXPECT_THAT(takin({"check", "g.y"}).out, HasSubstr("s has two parses as s"));
}

TEST_F(Conflicts, FindsShortAmbiguitiesAmongManyEmptyRules) {
  write("g.bnf",
        "S -> ε | B S\nB -> C | b D | b b\nC -> D a b b | a\nD -> E | S C | a E a\nE -> S a b\n");
  EXPECT_EQ(check("g.bnf")["verdict"], "ambiguous");
}

TEST_F(Conflicts, NoDeciderWaitsForTheErrorToken) {
  write("g.y", "%% s: x 'p' error 'a' | y 'p' error 'b'; x: 'e'; y: 'e';");
  EXPECT_EQ(check("g.y")["verdict"], "unknown");
}

TEST_F(Conflicts, APartitionThatWouldNotReadBackIsRefused) {
  write("g.y", "%nonassoc '<' %% s: e ';' | t 'n' ';'; e: e '<' e | 'n'; t: 'n' | 'n' '<' t '>';");
  EXPECT_EQ(check("g.y")["method"], "LALR(3)");
  EXPECT_EQ(takin({"transform", "g.y", "--to", "partition"}).status, 1);
}

TEST_F(Conflicts, AllParsesStopsAtTheLimit) {
  write("g.bnf", "S -> S | a");
  const kit::Result result =
      takin({"parse", "g.bnf", "--all", "--limit", "3", "--format", "rules"}, "a");
  EXPECT_EQ(result.out, "2\n2 1\n2 1 1\n");
  EXPECT_THAT(result.err, HasSubstr("there are more"));
}

TEST_F(Conflicts, EffortZeroOnlyLists) {
  write("g.bnf", "E -> E E | a");
  EXPECT_EQ(check("g.bnf", {"--effort", "0"})["conflicts"][0]["outcome"], "unknown");
  EXPECT_THAT(takin({"check", "g.bnf", "--effort", "0"}).out, HasSubstr("--effort 1"));
}

TEST_F(Conflicts, CtrlCPrintsWhatIsKnownAndATerminalSeesProgress) {
  write("g.bnf", kit::read_file(kit::source_path("tests/cases/lr-regular/ex1_3.bnf")) +
                     "S -> E\nE -> E E | e\n");
  std::filesystem::create_symlink(kit::takin_path(), *this / "takin");
  const kit::Result result =
      run({"script", "-qec",
           "timeout --foreground --preserve-status -s INT 2 ./takin check g.bnf --effort 5",
           "/dev/null"});
  EXPECT_EQ(result.status, 130);
  for (const char* part :
       {"conflicts settled", "E E E has two parses", "interrupted: this is what is known so far"}) {
    EXPECT_THAT(result.out, HasSubstr(part));
  }
}

TEST_F(Conflicts, RealGrammarsAreMostlySettledWithAnyNumberOfThreads) {
  if (kit::corpus_path().empty()) GTEST_SKIP() << "TAKIN_CORPUS names no folder";
  for (const auto& [name, outcome, least] : {std::tuple("postgresql-plain.y", "decided", 30),
                                             {"awk.y", "ambiguous", 115},
                                             {"windres.y", "ambiguous", 62}}) {
    const kit::Command command{kit::takin_path(), "check", "--json", kit::corpus_path() / name};
    const std::string text = run(kit::Command{"env", "TAKIN_THREADS=1"} + command).out;
    EXPECT_EQ(run(kit::Command{"env", "TAKIN_THREADS=5"} + command).out, text);
    const Json found = Json::parse(text);
    int count = 0;
    for (const Json& conflict : found["conflicts"]) count += conflict["outcome"] == outcome ? 1 : 0;
    EXPECT_GE(count, least) << name;
  }
}

}  // namespace
}  // namespace takin::commands
