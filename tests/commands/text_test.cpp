// The commands on grammars that have patterns or EBNF.
#include "commands/fixture.h"

namespace takin::commands {
namespace {

class Text : public CommandTest {
protected:
  Text() {
    write("g.y",
          "%token WORD /[^ ,()\\n]+/\n%skip /[ \\n]/\n%%\nlist: '(' item[items] ** ',' ')' "
          ";\nitem: WORD | list ;\n");
  }
};

TEST_F(Text, JsonHasSpansLabelsAndTheTextItself) {
  const kit::Result result = takin({"parse", "g.y", "--format", "json"}, "(é\"\\\x01\n,)");
  EXPECT_EQ(result.status, 1);
  const Json tree = Json::parse(result.out);
  EXPECT_EQ(
      tree["children"][1],
      Json::parse(
          R"({"symbol": "item", "label": "items", "span": [1, 6], "line": 1, "column": 2, "rule": 3,
      "children": [{"symbol": "WORD", "span": [1, 6], "line": 1, "column": 2, "text": "é\"\\\u0001"}]})"));
  EXPECT_THAT(result.err,
              StartsWith("<stdin>:2:2: error: syntax error: unexpected ')', expected WORD or '('"));
}

TEST_F(Text, EveryFormatAndTokensToo) {
  EXPECT_THAT(takin({"parse", "g.y", "--format", "dot"}, "(a\"&)").out,
              HasSubstr(R"([label="WORD 1:2 a\"&amp;", shape=box])"));
  EXPECT_EQ(takin({"parse", "g.y", "--format", "rules"}, "(a, ())").out, "3 5 2 4 6 1\n");
  EXPECT_THAT(takin({"parse", "g.y", "--format", "trace"}, "(a)").out,
              HasSubstr("reduce 5 ((item ++ ','): item)"));
  EXPECT_EQ(takin({"parse", "g.y", "--format", "none"}, "(a)").out, "");
  EXPECT_EQ(takin({"parse", "g.y", "--tokens"}, "( WORD , WORD )").out,
            "list\n  (\n  item\n    WORD\n  ,\n  item\n    WORD\n  )\n");
  const kit::Result bad = takin({"parse", "g.y", "--format", "rules"}, "(\xff)");
  EXPECT_EQ(bad.status, 1);
  EXPECT_THAT(bad.err, StartsWith("<stdin>:1:2: error: invalid UTF-8"));
}

TEST_F(Text, MistakesThatLieCloseTogetherGetAnErrorEach) {
  write("s.y", R"(%token ID /[a-z]+/ %skip /\s+/ %% s: ("let" ID '=' ID ';' | "return" ID ';')*;)");
  const auto helps = [&](const std::string& grammar, const std::string& text) {
    std::vector<std::string> lines;
    std::istringstream errors(takin({"parse", grammar, "--format", "none"}, text).err);
    for (std::string line; std::getline(errors, line);) {
      if (line.starts_with("help: ")) lines.push_back(line.substr(6));
    }
    return lines;
  };
  EXPECT_THAT(helps("s.y", "let a = b\nreturn a\n"), ElementsAre("insert ';'", "insert ';'"));
  EXPECT_THAT(helps("s.y", "let a b;\nreturn ;"), ElementsAre("insert '='", "insert ID"));
  EXPECT_THAT(helps("s.y", "let a b"), ElementsAre("insert '=', keep ID, insert ';'"));
  std::string text;
  for (int i = 0; i < 900; ++i) text += "return a\n";
  EXPECT_EQ(helps("s.y", text), std::vector<std::string>(900, "insert ';'"));
  EXPECT_EQ(helps("g.y", "(a b c d)"), std::vector<std::string>(3, "insert ','"));
}

TEST_F(Text, TheLastOfTooManyErrorsSaysSo) {
  write("s.y", "%skip / / %% s: ('a' 'b' 'c' 'd' ';')*;");
  std::string text;
  for (int i = 0; i < 10'001; ++i) text += "a b c d ";
  EXPECT_THAT(takin({"parse", "s.y", "--format", "none"}, text).err,
              HasSubstr("later errors are left out"));
}

TEST_F(Text, AnOpenCommentIsOneErrorEvenIfItsStartIsAToken) {
  write("c.y", R"y(%token ID /[a-z]+/ %skip /\s+/ /\/\*([^*]|\*+[^*\/])*\*+\//
                   %% s: (ID ('/' '*'? ID)* ';')*;)y");
  const kit::Result open = takin({"parse", "c.y"}, "a;\n/* to do: this, later\nb;\n");
  EXPECT_EQ(open.status, 1);
  EXPECT_EQ(
      open.err,
      "<stdin>:2:1: error: unterminated comment\n    2 | /* to do: this, later\n      | ^~\n");
  EXPECT_EQ(takin({"parse", "c.y"}, "a /* b;").status, 0);
}

TEST_F(Text, ACharacterOfAnotherModeIsCalledThat) {
  write("m.y", "%skip / / %token '<' %push tag %mode tag %token '>' %pop %% s: '<' '=' '>';");
  EXPECT_THAT(takin({"parse", "m.y"}, "<=>").err, HasSubstr("'=' in this mode of the lexer"));
}

TEST_F(Text, OnlyCodeThatNamesYylexTurnsTheLexerOff) {
  write("n.y", "%token N /1/ %% s: N { /* yylex */ puts(\"yylex\"); };");
  EXPECT_THAT(takin({"generate", "n.y", "-o", "-"}).out, HasSubstr("int yyparse(const char *"));
}

TEST_F(Text, UnrestrictedGrammarsHaveTheLexerToo) {
  write("u.y",
        "%skip / /\n%%\nS: 'a' S B 'c' | 'a' 'b' 'c' ;\n('c' B): B 'c' ;\n('b' B): 'b' 'b' ;\n");
  EXPECT_EQ(takin({"parse", "u.y"}, "aabb cc").status, 0);
  EXPECT_EQ(takin({"parse", "u.y"}, "aab cc").status, 1);
}

TEST_F(Text, AParserThatLoopsEndsWithAnError) {
  write("loop.y",
        "%skip / /\n%start s\n%%\nb: %empty | 'x' ;\na: b a 'y' | %empty ;\ns: a 'y' ;\n");
  EXPECT_EQ(takin({"parse", "loop.y", "--lr-type", "lalr"}, "y y").status, 1);
}

TEST_F(Text, AmbiguitiesAreShownAtTheRuleAsWritten) {
  write("a.y", "%%\ns: \"if\" s (\"else\" s)? | 'x'* 'x'* ;\n");
  const kit::Result result = takin({"check", "a.y"});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, HasSubstr("a.y:2:4:"));
  EXPECT_THAT(result.out, HasSubstr("'x'+"));
}

TEST_F(Text, CoversNameTheRepetitions) {
  EXPECT_EQ(takin({"transform", "g.y", "--to", "ll", "-o", "ll.bnf"}).status, 0);
  EXPECT_THAT(read("ll.bnf"), HasSubstr("item_list"));
  EXPECT_EQ(takin({"parse", "ll.bnf"}, "( WORD , ( ) )").status, 0);
  EXPECT_EQ(takin({"transform", "g.y", "--to", "lalr", "-o", "lalr.y"}).status, 0);
  EXPECT_THAT(read("lalr.y"), HasSubstr("item_list"));
  EXPECT_EQ(takin({"parse", "lalr.y", "--tokens"}, "( WORD , ( ) )").status, 0);
}

TEST_F(Text, GenerateRefusesWhatDoesNotApply) {
  EXPECT_THAT(takin({"generate", "g.y", "-Dapi.push-pull=push"}).err,
              HasSubstr("needs a lexer of your own"));
  EXPECT_THAT(takin({"generate", "g.y", "--lang", "c++", "-Dapi.parser.class={p}"}).err,
              HasSubstr("api.parser.class does not apply to a parser that builds trees"));
  EXPECT_THAT(files(), ElementsAre("g.y"));
}

TEST_F(Text, TheFlagsNameTheOutputsWhateverTheGrammarSays) {
  write("o.y", "%output \"own.c\"\n%header \"own.h\"\n" + read("g.y"));
  EXPECT_EQ(takin({"generate", "o.y", "--lang", "c++", "-o", "o.cpp", "--header", "o.hpp"}).status,
            0);
  EXPECT_THAT(files(), ElementsAre("g.y", "o.cpp", "o.hpp", "o.y"));
  EXPECT_EQ(read("o.cpp"), "#include \"o.hpp\"\n");
}

TEST_F(Text, TheCalculatorExampleComputes) {
  must_run({kit::takin_path(), "generate", kit::source_path("examples/calc.y"), "-o", "calc.c"});
  must_run({"cc", "calc.c", "-o", "calc", "-lm"});
  EXPECT_EQ(
      must_run({"./calc"}, kit::read_file(kit::source_path("examples/inputs/sample.calc"))).out,
      "5\n12\n6\n4\n512\n-4\n0\n1013.5\n");
  const kit::Result bad = run({"./calc"}, "print 1 @ 2;\nprint 3;");
  EXPECT_EQ(std::tuple(bad.status, bad.out, bad.err),
            std::tuple(1, "3\n", "1:9: unexpected character\n"));
}

}  // namespace
}  // namespace takin::commands
