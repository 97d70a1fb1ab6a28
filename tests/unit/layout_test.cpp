
#include <gmock/gmock.h>

#include "base/text.h"
#include "front/readers.h"
#include "kit/grammars.h"
#include "kit/texts.h"

namespace takin::runtime::detail {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

constexpr const char* blocks_grammar = R"(%token NAME /[a-z]+/
%skip /\s+/ /#.*/ /\\\n/ %join
%indent INDENT DEDENT NEWLINE
%%
file: statement* ;
statement: call NEWLINE | "if" call ':' NEWLINE INDENT statement+ DEDENT ;
call: NAME | NAME '(' call ** ',' ')' ;)";

// The tokens' texts, and the names of those that have none.
std::string spelt_tokens(const kit::TextParser& parser, std::string_view text) {
  std::string words;
  for (const Token& token : lex_all(*parser.tables, text).tokens) {
    if (token.symbol == end_of_input) break;
    if (!words.empty()) words += ' ';
    const Span span = token.span;
    words += span.begin == span.end ? parser.tables->names[token.symbol]
                                    : text.substr(span.begin, span.end - span.begin);
  }
  return words;
}

TEST(Layout, MarksLinesAndBlocksOutsideBrackets) {
  const kit::TextParser parser(blocks_grammar);
  EXPECT_EQ(spelt_tokens(parser, "\n# c\nif a:  # c\r\n\n  f(x,\ny)\n # c\n  if \\\nb:\n\tc\nd"),
            "if a : NEWLINE INDENT f ( x , y ) NEWLINE if b : NEWLINE INDENT c NEWLINE DEDENT "
            "DEDENT d NEWLINE");
  EXPECT_EQ(spelt_tokens(parser, " # c\n  "), "");
}

TEST(Layout, LeavesNodesNoWiderThanTheirText) {
  const kit::TextParser parser(blocks_grammar);
  const Result result = parser.parse("if a:\n  b  # c\n\n\nc\n");
  ASSERT_TRUE(result);
  EXPECT_EQ((*result.tree.root().children().begin()).text(), "if a:\n  b");
}

// Line by line, as Python's reference describes it. Nothing for an inconsistent text.
std::optional<std::string> tokens_by_lines(const std::vector<std::size_t>& widths) {
  std::string words;
  std::vector<std::size_t> levels{0};
  for (const std::size_t width : widths) {
    if (width > levels.back()) {
      levels.push_back(width);
      words += "INDENT ";
    }
    for (; width < levels.back(); levels.pop_back()) words += "DEDENT ";
    if (width != levels.back()) return std::nullopt;
    words += "a NEWLINE ";
  }
  for (; levels.size() > 1; levels.pop_back()) words += "DEDENT ";
  return std::string(trim(words));
}

TEST(Layout, AgreesWithAReadingLineByLine) {
  const kit::TextParser parser(blocks_grammar);
  Random random(16);
  std::size_t faulty = 0;
  for (std::size_t trial = 0; trial < kit::trials(2000); ++trial) {
    std::vector<std::size_t> widths(1 + random.below(7));
    std::string text;
    for (std::size_t& width : widths) {
      width = random.below(4);
      if (random.one_in(4)) text += std::string(random.below(6), ' ') + "# c\n";
      text += std::string(width, ' ') + (random.one_in(2) ? "a\n" : "a \r\n");
    }
    if (random.one_in(2)) text.pop_back();
    const std::optional<std::string> expected = tokens_by_lines(widths);
    ASSERT_EQ(lex_all(*parser.tables, text).faults.errors.empty(), expected.has_value()) << text;
    ASSERT_TRUE(!expected || spelt_tokens(parser, text) == *expected) << text;
    if (!expected) ++faulty;
  }
  EXPECT_GE(faulty, kit::quota(200));
}

TEST(Layout, GivesOneErrorForEachFault) {
  const kit::TextParser parser(blocks_grammar);
  const std::string column = "inconsistent indentation: no enclosing block starts in this column";
  const std::vector<std::pair<std::string, std::string>> faults{
      {"if a:\n    b\n   c\n   d\n    e\nf\n", "3:4: " + column},
      {"if a:\n    b\n c\n d\ne\n", "3:2: " + column},
      {"if a:\n\tb\n        c\n",
       "3:9: inconsistent indentation: tabs and spaces are mixed differently than above"},
      {"a\n  b\n  c\nd\n",
       "2:3: syntax error: unexpected INDENT, expected NAME, \"if\" or end of input"},
      {"if a:\nb\nc\n", "2:1: syntax error: unexpected NAME, expected INDENT"},
      {"if a:\nb\n  c\nd\n", "2:1: syntax error: unexpected NAME, expected INDENT"},
      {"if a\n  b\nc\n", "1:5: syntax error: unexpected NEWLINE, expected ':' or '('"},
      {"f(x\nif a:\n  b\nc\n", "2:1: syntax error: unexpected \"if\", expected '(', ',' or ')'"},
      {"a)\nif a:\n  b\nc\n", "1:2: syntax error: unexpected ')', expected NEWLINE or '('"},
      {"if a:\n  @b\nc\n", "2:3: unexpected character '@'"},
  };
  for (const auto& [text, error] : faults) EXPECT_THAT(parser.errors(text), ElementsAre(error));
}

TEST(Layout, DeletesAStrayIndent) {
  const kit::TextParser parser(
      "%skip /\\s+/ %indent IN OUT EOL %% s: ('-'? 'a' EOL | ':' EOL IN s OUT)+ ;");
  EXPECT_EQ(parser.parse("a\n  a\n").diagnostics.at(0).repair, "delete IN");
}

TEST(Layout, CountsLineEndsAloneBetweenTheGivenBrackets) {
  const kit::TextParser parser(R"y(%skip /\s+/
%newline EOL
%brackets '<' '>'
%% s: ('a' | '<' | '>' | '(' | ')' | EOL)* ;)y");
  EXPECT_EQ(spelt_tokens(parser, "\n a\n\n  <a\n> (\n)"), "a EOL < a > ( EOL ) EOL");
}

constexpr const char* script_grammar = R"(%token NAME /[a-z]+/
%skip /\s+/ /\/\*[^*]*\*\//
%insert END
%%
script: statement* ;
statement: sum stop | "return" (%same-line sum)? stop | "throw" %same-line sum stop
  | '{' statement* '}' | "for" '(' sum ';' sum ')' statement ;
stop: ';' | END ;
sum: term | sum '+' term ;
term: call | call %same-line "++" | "++" call ;
call: NAME | call '(' sum ')' | '(' sum ')' | '(' names ')' "=>" NAME ;
names: target | names ',' target ;
target: NAME ;)";

TEST(Layout, InsertsATerminatorWhereNothingElseFits) {
  const kit::TextParser parser(script_grammar);
  const std::vector<std::pair<std::string, std::string>> texts{
      {"a\nb", "a END b END"},
      {"a\n+ b\n(c);", "a + b ( c ) ;"},
      {"{ a } b /*\n*/ c", "{ a END } b END c END"},
      {"return\na", "return END a END"},
      {"return a\nreturn;", "return %same-line a END return ;"},
      {"a ++\nb\n++\nc", "a %same-line ++ END b END ++ c END"},
  };
  for (const auto& [text, tokens] : texts) {
    EXPECT_EQ(spelt_tokens(parser, text), tokens);
    EXPECT_THAT(parser.errors(text), IsEmpty());
  }
  EXPECT_EQ(parser.outline(parser.parse("return a;").tree.root()),
            "(script (statement return (sum (term (call NAME'a'))) (stop ;)))");
}

TEST(Layout, InsertsNothingElsewhereAndRepairsAsTheLexerWouldRead) {
  const kit::TextParser parser(script_grammar);
  const std::vector<std::pair<std::string, std::string>> faults{
      {"a b\nc\nd", "1:3: syntax error: unexpected NAME, expected END, '(', ';', '+' or \"++\""},
      {"for (a\nb) c", "2:1: syntax error: unexpected NAME, expected '(', ';', '+' or \"++\""},
      {"throw\na\nb", "2:1: syntax error: no line may end before this NAME"},
      {"f(a\nb\nreturn c\n",
       "2:1: syntax error: unexpected NAME, expected '(', ')', '+' or \"++\""},
  };
  for (const auto& [text, error] : faults) EXPECT_THAT(parser.errors(text), ElementsAre(error));
  EXPECT_EQ(parser.outline(parser.parse("throw ;").tree.root()),
            "(script (statement throw (sum (term (call NAME?))) (stop ;)))");
}

TEST(Layout, InsertsAfterTheGivenTokensWhateverFollows) {
  const kit::TextParser parser(R"y(%token NAME /[a-z]+/ %skip /\s+/
%insert ';' %after NAME ')' %before ')'
%% list: (sum ';')* ; sum: term ++ '+' ; term: NAME | '(' list ')' ;)y");
  EXPECT_EQ(spelt_tokens(parser, "a +\nb\n\n(c; d)"), "a + b ';' ( c ; d ';' ) ';'");
  EXPECT_THAT(parser.errors("a\n+ b"), testing::SizeIs(1));
}

TEST(Layout, DeclarationsAreChecked) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"%skip / / %indent A B", "%indent takes three tokens: %indent INDENT DEDENT NEWLINE"},
      {"%skip / / %indent A A B", "A already stands for other layout"},
      {"%skip / / %newline A %newline B", "a grammar has only one %indent or %newline"},
      {"%token A /a/ %newline A", "A comes from the layout, and cannot have a pattern"},
      {"%skip / / %insert error", "error cannot stand for layout"},
      {"%skip / / %brackets '(' ')'", "%brackets applies only with %indent or %newline"},
      {"%skip / / %newline A %brackets '('", "%brackets takes pairs of an opener and a closer"},
      {"%skip / / %newline A %brackets '|' '|'", "a token cannot both open and close brackets"},
      {"%token A /a/ %join", "%join applies only to %skip"},
      {"%skip / / %after 'x'", "%after belongs after the token of %insert"},
      {"%newline A", "this applies to the built-in lexer, and the grammar has none"},
      {"%define lex.contextual", "this applies to the built-in lexer, and the grammar has none"},
      {"%skip / / %insert A %% s: t 'x'; (t 'x'): 'x'; t: ; %%",
       "with unrestricted rules, the lexer cannot know which tokens can come next"},
  };
  for (const auto& [declarations, message] : faults) {
    Source source("g.y", declarations + " %% s: 'x';");
    Diagnostics diagnostics;
    EXPECT_FALSE(front::read_grammar(source, front::Notation::bison, {}, diagnostics));
    const auto error =
        std::ranges::find(diagnostics.all(), Severity::error, &takin::Diagnostic::severity);
    ASSERT_NE(error, diagnostics.all().end()) << message;
    EXPECT_EQ(error->message, message);
    EXPECT_TRUE(error->where.known()) << message;
  }
}

}  // namespace
}  // namespace takin::runtime::detail
