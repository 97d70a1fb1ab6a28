// Grammars with unrestricted rules on text, and on sentential forms.
#include <takin.h>

#include "commands/fixture.h"

namespace takin::commands {
namespace {

class UnrestrictedOnText : public CommandTest {
protected:
  void SetUp() override {
    write("abc.y",
          "%skip /\\s+/\n%%\nlines: (S ';')* ;\nS: 'a' S B 'c' | 'a' 'b' 'c' ;\n"
          "('c' B): B 'c' ;\n('b' B): 'b' 'b' ;\n");
  }

  static std::ptrdiff_t count_errors(const std::string& said) {
    std::ptrdiff_t count = 0;
    for (std::size_t at = 0; (at = said.find(": error: ", at)) != std::string::npos; ++at) ++count;
    return count;
  }

  const std::string tags = kit::source_path("examples/tags.y");
};

TEST_F(UnrestrictedOnText, JsonAddsTextAndSpansToTheGraph) {
  const Json lines = Json::parse(takin({"parse", "abc.y", "--format", "json"}, " aabb cc;").out);
  EXPECT_EQ(lines["children"][1], Json::parse(R"({"symbol": ";", "span": [8, 9], "line": 1,
                                                  "column": 9, "index": 6, "text": ";"})"));
  const Json& outer = lines["children"][0];
  EXPECT_EQ(outer["span"], Json({1, 8}));
  const Json& joined = outer["children"][2];
  EXPECT_EQ(joined["place"], 1);
  EXPECT_EQ(joined["joins"], outer["children"][1]["children"][2]["step"]);
}

TEST_F(UnrestrictedOnText, EveryErrorIsRepaired) {
  const kit::Result result = takin({"parse", "abc.y"}, "aabbc;\nabc;\naabbbcc;\nab;\n");
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(count_errors(result.err), 3) << result.err;
  EXPECT_THAT(result.err, HasSubstr("help: insert 'c'"));
  EXPECT_THAT(result.out,
              testing::AllOf(StartsWith("lines 1:1\n  S 1:1\n"), HasSubstr("'c' 4:3 missing")));
}

TEST_F(UnrestrictedOnText, TheStepLimitEndsTheParse) {
  const kit::Result result = takin({"parse", "abc.y", "--max-steps", "3"}, "aaaabbbbcccc;");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, HasSubstr("step limit"));
}

TEST_F(UnrestrictedOnText, TheLibraryParsesToo) {
  const api::Result result = api::Grammar::from_file(*this / "abc.y").parse("aabbcc;");
  const api::Node joined =
      result.tree.root().first_child().first_child().next_sibling().next_sibling();
  EXPECT_EQ(joined.kind(), "B");
  EXPECT_EQ(joined.place(), 1);
  EXPECT_EQ(joined.joins().kind(), "c");
}

TEST_F(UnrestrictedOnText, AHeaderChecksClosingTags) {
  EXPECT_THAT(takin({"generate", "abc.y", "--lang", "c++"}).err,
              HasSubstr("needs %define api.tree"));
  ASSERT_EQ(takin({"generate", tags}).status, 0);
  write("main.cpp", R"(#include <iostream>
#include "tags.hpp"
struct Lister : tags::Visitor {
  bool enter_element(tags::Node node) override { std::cout << node.text() << '|'; return true; }
  void token(tags::Node node) override { if (node.kind() == tags::Kind::error) std::cout << "error|"; }
};
int main(int, char **texts) {
  for (++texts; *texts; ++texts) {
    const tags::Result result = tags::parse(*texts);
    Lister().visit(result.tree.root());
    std::size_t nodes = 0;
    tags::parse_events(*texts, [&](auto...) { ++nodes; }, [&](auto...) { ++nodes; });
    std::cout << result.diagnostics.size() << (result && nodes != result.tree.size() ? "?" : "") << '\n';
  }
})");
  must_run({"c++", "-std=c++17", "-Wall", "-Wextra", "-Werror", "main.cpp", "-o", "main"});
  EXPECT_EQ(must_run({"./main", "<p>a <em>b</em></p>", "<ab></ba><c></c><de></d>"}).out,
            "<p>a <em>b</em></p>|<em>b</em>|0\n<ab></ba>|error|<c></c>|<de></d>|error|2\n");
}

TEST_F(UnrestrictedOnText, TracesShowRecovery) {
  EXPECT_THAT(takin({"parse", "abc.y", "--format", "trace"}, "aab;").out,
              testing::EndsWith("  error\n"));
  EXPECT_THAT(takin({"parse", tags, "--format", "trace"}, "<a></b>").out,
              testing::AllOf(HasSubstr("  error\n"), HasSubstr("  pop\n"), HasSubstr("  R0\n")));
}

TEST_F(UnrestrictedOnText, SententialFormsOfAnyGrammarWithoutDeciders) {
  EXPECT_THAT(takin({"parse", "abc.y", "--tokens"}, "S ;").err, HasSubstr("--sentential-form"));
  EXPECT_EQ(takin({"parse", "abc.y", "--sentential-form"}, "a S B c ;").status, 0);
  EXPECT_EQ(takin({"parse", "abc.y", "--sentential-form"}, "a S c ;").status, 1);
  write("e.bnf", "E -> E '+' T | T\nT -> T F | F\nF -> id\n");
  EXPECT_EQ(takin({"parse", "e.bnf", "--sentential-form", "--format", "rules"}, "E + id F").out,
            "5 4 3 1\n");
  write("two.bnf", "S -> A b c | B b d\nA -> a\nB -> a\n");
  const kit::Result result = takin({"parse", "two.bnf", "--sentential-form"}, "A b c");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err,
              HasSubstr("two.bnf:2:6: error: sentential forms need a table without deciders"));
}

}  // namespace
}  // namespace takin::commands
