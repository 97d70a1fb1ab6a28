// Forks and preferences in grammars without actions, and `takin parse` on many files.
#include "commands/fixture.h"

namespace takin::commands {
namespace {

class ForkingParse : public CommandTest {
protected:
  [[nodiscard]] kit::Result parse(const std::string& grammar, const std::string& text,
                                  const char* format = "rules") const {
    write("g.y", "%skip /\\s+/\n" + grammar);
    return takin({"parse", "g.y", "--format", format}, text);
  }
};

const std::string dangling_else = "%%\nall: | all s;\ns: 'i' s 'e' s | 'i' s | 'x' ';';";

TEST_F(ForkingParse, ShowsBothReadingsOfAnAmbiguousText) {
  EXPECT_EQ(parse("%glr-parser " + dangling_else, "i x; e i x;").err, "");
  for (const char* format : {"tree", "none", "rules"}) {
    const kit::Result result = parse("%glr-parser " + dangling_else, "x;\ni i x; e x;", format);
    EXPECT_EQ(result.status, 1);
    EXPECT_EQ(result.err, R"(<stdin>:2:1: error: ambiguous: this s has two parses
    2 | i i x; e x;
      | ^~~~~~~~~~~
note: rule 3 reads it as  i s(i x;) e s(x;)
note: rule 4 reads it as  i s(i x; e x;)
)") << format;
  }
  const std::string errors = parse("%glr-parser %% e: e e | 'n';", "n n n n n").err;
  EXPECT_THAT(errors, HasSubstr("e(n n n n) e(n)"));
  EXPECT_EQ(errors.rfind("error"), errors.find("error"));
}

TEST_F(ForkingParse, TracesHowFarEachForkReads) {
  const std::string grammar = "%glr-parser %% s: '(' p ')' 'z'; p: 'a' p 'a' | 'b' p 'b' | 'a';";
  EXPECT_THAT(parse(grammar, "(b a b) z", "trace").out,
              HasSubstr("b ) z $  fork, with 2 tokens read\n"));
  EXPECT_THAT(parse(grammar, "(a) z", "trace").out, Not(HasSubstr("fork")));
}

// The long searches would find a decider for `(a &`.
TEST_F(ForkingParse, StopsSearchingWhenOnlyThePromisedForksAreLeft) {
  write("g.y", "%glr-parser %expect 4\n" + kit::read_file(kit::source_path("languages/java.y")));
  const kit::Result result = takin({"check", "g.y"});
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.out, HasSubstr("conflicts, on '&' and '<'"));
  EXPECT_THAT(result.out, HasSubstr("4 shift/reduce conflicts to forks, and %expect matches"));
}

TEST_F(ForkingParse, PrefersByDprecThenMergeThenOrder) {
  const auto choice = [&](const std::string& head, const std::string& one,
                          const std::string& other) {
    const kit::Result result =
        parse(head + "%% s: a " + one + " | b " + other + "; a: 'n' 'n'; b: 'n' 'n';", "n n");
    return result.status != 0 ? "ambiguous" : result.out;
  };
  EXPECT_EQ(choice("%glr-parser", "%dprec 1", "%dprec 2"), "4 2\n");
  EXPECT_EQ(choice("%glr-parser", "%dprec 2", "%dprec 1"), "3 1\n");
  EXPECT_EQ(choice("%glr-parser", "%dprec 2", "%dprec 2"), "ambiguous");
  EXPECT_EQ(choice("%glr-parser", "%dprec 2", ""), "ambiguous");
  EXPECT_NE(choice("%glr-parser", "%merge <f>", "%merge <f>"), "ambiguous");
  EXPECT_EQ(choice("%glr-parser", "%merge <f>", "%merge <g>"), "ambiguous");
  EXPECT_EQ(choice("%define parse.ambiguity first", "", ""), "3 1\n");
  EXPECT_EQ(choice("%define parse.ambiguity first", "%dprec 1", "%dprec 2"), "4 2\n");
  // An ambiguity inside the reading that loses is none.
  EXPECT_EQ(parse("%glr-parser %% s: e %dprec 1 | 'n'+ %dprec 2; e: e e | 'n';", "n n n").err, "");
}

// The tree in brackets, without the nodes that have one child.
std::string shape_of(const Json& node) {
  if (!node.contains("children")) return node["text"];
  std::string shape;
  for (const Json& child : node["children"]) shape += (shape.empty() ? "" : " ") + shape_of(child);
  return node["children"].size() == 1 ? shape : '(' + shape + ')';
}

TEST_F(ForkingParse, ADeclarationWinsOverAProduct) {
  const std::string grammar = R"(%glr-parser %expect 1 %token NAME /[a-z]+/ %left '+' %left '*' %%
block: statement | block statement ;
statement: NAME declarator ';' %dprec 2 | expr ';' %dprec 1 ;
declarator: NAME | '*' declarator ;
expr: NAME | expr '*' expr | expr '+' expr ;)";
  const auto shape = [&](const std::string& text) {
    const kit::Result result = parse(grammar, text, "json");
    return result.status == 0 ? shape_of(Json::parse(result.out)) : "rejected";
  };
  EXPECT_EQ(shape("cell * next;"), "(cell (* next) ;)");
  EXPECT_EQ(shape("w * h + pad;"), "(((w * h) + pad) ;)");
  EXPECT_EQ(shape("cell * * p; a * b * c;"), "((cell (* (* p)) ;) (((a * b) * c) ;))");
  EXPECT_EQ(shape("a * ;"), "rejected");
  EXPECT_EQ(shape("a b c;"), "rejected");
}

TEST_F(ForkingParse, RepairsAndRecoversAsWithoutForks) {
  const std::string grammar = "%define parse.ambiguity first " + dangling_else;
  const kit::Result repaired = parse(grammar, "i i x; e x e x;", "tree");
  EXPECT_THAT(
      repaired.err,
      testing::MatchesRegex(
          "<stdin>:1:12: error: syntax error: unexpected 'e', expected ';'\n.*insert ';'\n"));
  EXPECT_THAT(repaired.out, HasSubstr("';' 1:11 missing"));
  EXPECT_EQ(parse(grammar + "s: error ';';", "i i x; e e ; x;").out, "1 5 6 3 4 2 5 2\n");
}

TEST_F(ForkingParse, TakesLongAndHighlyAmbiguousTexts) {
  std::string chain;
  for (int i = 0; i < 30'000; ++i) chain += "i x; e ";
  EXPECT_EQ(parse("%glr-parser " + dangling_else, chain + "x;", "none").status, 0);
  const kit::Result cubic =
      parse("%define parse.ambiguity first %% e: e e e | e e | 'n';", std::string(61, 'n'));
  std::string expected = "3";
  for (int i = 0; i < 30; ++i) expected += " 3 3 1";
  EXPECT_EQ(cubic.out, expected + '\n');
}

TEST_F(ForkingParse, RefusesATextWithTooManyReadings) {
  const kit::Result result =
      parse("%glr-parser %% s: 'n' s 'n' | 'n' s | 'n';", std::string(100'000, 'n'), "tree");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, HasSubstr("error: the text has too many readings"));
}

TEST_F(ForkingParse, AHeaderForksToo) {
  write("g.y", "%glr-parser %skip / /\n" + dangling_else);
  must_run({kit::takin_path(), "generate", "--lang", "c++", "g.y"});
  write("main.cpp", R"(#include "g.hpp"
int main() {
  const g::Result ambiguous = g::parse("i i x; e x;");
  return g::parse("i x; e x;") && ambiguous.diagnostics.at(0).readings.size() == 2 ? 0 : 1;
})");
  must_run({"c++", "-std=c++17", "-Wall", "-Wextra", "-Werror", "main.cpp", "-o", "main"});
  EXPECT_EQ(run({"./main"}).status, 0);
}

TEST_F(ForkingParse, CheckPassesAGrammarThatTakesTheFirstParse) {
  write("g.y", "%define parse.ambiguity first " + dangling_else);
  const kit::Result result = takin({"check", "--validate", "g.y"});
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.out, HasSubstr("leaves 1 shift/reduce conflict to forks"));
  EXPECT_THAT(result.out, Not(HasSubstr("yacc's default")));
  EXPECT_THAT(takin({"generate", "g.y"}).err,
              HasSubstr("parse.ambiguity first is only for a parser that builds trees"));
}

TEST_F(ForkingParse, TakesManyFiles) {
  write("g.y", "%skip /\\s+/ %% s: 'a' | 'b';");
  write("one", "a");
  write("bad", "a a");
  write("two", "b");
  const kit::Result result = takin({"parse", "g.y", "one", "bad", "two", "--format", "rules"});
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(result.out, "==> one <==\n1\n==> bad <==\n==> two <==\n2\n");
  EXPECT_THAT(result.err, StartsWith("bad:1:3: error"));
  const kit::Result missing = takin({"parse", "g.y", "none", "one", "two", "--format", "json"});
  EXPECT_EQ(missing.status, 2);
  EXPECT_EQ(std::ranges::count(missing.out, '\n'), 2);
  EXPECT_THAT(missing.err, HasSubstr("cannot read none"));
}

class ParserCache : public CommandTest {
protected:
  // Its search for lookahead fails, which takes long enough for the parser to be kept.
  void SetUp() override { write("g.bnf", "S -> a S a | b S b | a | b | c U\nU -> U U | u"); }

  [[nodiscard]] std::string answer(const kit::Command& flags = {},
                                   const std::string& cache = "cache") const {
    const kit::Result result = run(kit::Command{"env", "TAKIN_CACHE=" + cache, kit::takin_path(),
                                                "parse", "g.bnf", "--format", "rules"} +
                                       flags,
                                   "c u u u");
    return std::to_string(result.status) + result.out + result.err;
  }
  [[nodiscard]] std::vector<std::filesystem::path> kept() const {
    return {std::filesystem::directory_iterator(*this / "cache"), {}};
  }
};

TEST_F(ParserCache, NeverChangesAnAnswer) {
  const std::string fresh = answer({}, "");
  EXPECT_THAT(fresh, HasSubstr("resolved by yacc's defaults"));
  EXPECT_EQ(answer(), fresh);
  ASSERT_EQ(kept().size(), 1);
  const std::string name = "cache/" + kept()[0].filename().string();
  const std::string saved = read(name);
  // A parser that is made again replaces the file, and so would part it from this link.
  std::filesystem::create_hard_link(kept()[0], *this / "link");
  EXPECT_EQ(answer(), fresh);
  EXPECT_EQ(std::filesystem::hard_link_count(*this / "link"), 2);

  std::string flipped = saved;
  flipped[saved.size() / 2] ^= 1;
  for (const std::string& damaged : {flipped, saved.substr(0, saved.size() / 2), std::string()}) {
    write(name, damaged);
    EXPECT_EQ(answer(), fresh);
    EXPECT_EQ(read(name), saved);
  }
  EXPECT_EQ(answer({}, "g.bnf/unwritable"), fresh);

  EXPECT_THAT(answer({"--start", "U"}), StartsWith("1"));

  // Nor does a sound file for other flags or another grammar, even under the right name.
  const kit::Command first{"-Dparse.ambiguity=first"};
  const std::string forking = answer(first);
  EXPECT_EQ(forking, "07 7 6 7 6 5\n");
  for (const std::filesystem::path& file : kept())
    write("cache/" + file.filename().string(), saved);
  EXPECT_EQ(answer(first), forking);
  write("g.bnf", "S -> c u u u");
  EXPECT_EQ(answer(), "01\n");
}

}  // namespace
}  // namespace takin::commands
