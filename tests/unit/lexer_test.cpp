// Patterns against std::regex, and the linear-time lexer against a plain one.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <regex>

#include "grammar/lexer/examples.h"
#include "kit/grammars.h"
#include "kit/lexers.h"
#include "kit/texts.h"

namespace takin::lexer {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

// The pattern that takes all of `text`, from 1, or 0.
std::size_t whole_match(const LexerTables& tables, std::string_view text) {
  std::size_t state = tables.starts[0];
  for (const char byte : text) state = tables.after(state, static_cast<unsigned char>(byte));
  return tables.matches[state];
}

LexerTables tables_of(const std::string& pattern) {
  return kit::read_specification("%token X " + pattern + "\n%% s: X;").semantics.lexicon.tables;
}

std::string utf8(char32_t c) {
  const auto byte = [&](unsigned lead, unsigned shift, unsigned mask = 0x3f) {
    return static_cast<char>(lead | (c >> shift & mask));
  };
  if (c < 0x80) return {static_cast<char>(c)};
  if (c < 0x800) return {byte(0xc0, 6), byte(0x80, 0)};
  if (c < 0x10000) return {byte(0xe0, 12), byte(0x80, 6), byte(0x80, 0)};
  return {byte(0xf0, 18), byte(0x80, 12), byte(0x80, 6), byte(0x80, 0)};
}

std::string tokens_in(const kit::TextParser& parser, std::string_view text) {
  return parser.outline(parser.parse(text).tree.root());
}

TEST(Patterns, MatchWhatStdRegexDoes) {
  std::vector<std::string> strings(1);
  for (std::size_t i = 0; strings[i].size() < 5; ++i) {
    for (const char c : {'a', 'b', 'c'}) strings.push_back(strings[i] + c);
  }
  Random random(81);
  for (std::size_t trial = 0; trial < kit::trials(150); ++trial) {
    const std::string pattern = kit::random_pattern(random);
    const LexerTables tables = tables_of('/' + pattern + '/');
    const std::regex reference(pattern);
    for (const std::string& text : strings) {
      ASSERT_EQ(whole_match(tables, text) == 1, std::regex_match(text, reference))
          << pattern << " on " << text;
    }
  }
}

TEST(Patterns, ClassesMatchTheirCharactersInEveryLengthOfUtf8) {
  Random random(82);
  for (std::size_t trial = 0; trial < kit::trials(6); ++trial) {
    std::vector<char32_t> bounds;
    bounds.reserve(12);
    while (bounds.size() < 12)
      bounds.push_back(
          static_cast<char32_t>(14 + random.below(std::size_t{0x10f000} >> random.below(14))));
    std::ranges::sort(bounds);
    std::string pattern = trial % 2 == 0 ? "/[" : "/[^";
    for (std::size_t i = 0; i < bounds.size(); ++i) {
      pattern += fmt::format("{}\\u{{{:x}}}", i % 2 == 0 ? "" : "-", std::uint32_t{bounds[i]});
    }
    const LexerTables tables = tables_of(pattern + "]/");
    for (char32_t c = 1; c <= 0x10ffff; ++c) {
      bool is_listed = false;
      for (std::size_t i = 0; i < bounds.size(); i += 2)
        is_listed = is_listed || (bounds[i] <= c && c <= bounds[i + 1]);
      const bool is_surrogate = c >= 0xd800 && c <= 0xdfff;
      ASSERT_EQ(whole_match(tables, utf8(c)) == 1, is_listed == (trial % 2 == 0) && !is_surrogate)
          << pattern << std::uint32_t{c};
    }
  }
}

TEST(Patterns, KnowUnicodeAndRefuseWhatIsNotUtf8) {
  const LexerTables names = tables_of(R"(/\p{XID_Start}\p{XID_Continue}*/)");
  for (const char* name : {"größe", "変数", "λ1", "𝒳"})
    EXPECT_EQ(whole_match(names, name), 1) << name;
  for (const char* other : {"1a", "a×b", "🐂"}) EXPECT_EQ(whole_match(names, other), 0) << other;
  EXPECT_EQ(whole_match(tables_of(R"(/\p{Greek}\P{Lu}/)"), "Ωa"), 1);
  EXPECT_EQ(whole_match(tables_of("/[à-ü]ω[^x]/i"), "ÉΩy"), 1);
  EXPECT_EQ(whole_match(tables_of("/[^x]/i"), "X"), 0);
  const LexerTables anything = tables_of("/.+/");
  for (const std::string_view bytes : std::vector<std::string_view>{
           "\xc0\x80", "\xe0\x9f\xbf", "\xf4\x90\x80\x80", "\x80", "\xc3", "\r", {"\0", 1}}) {
    EXPECT_EQ(whole_match(anything, bytes), 0);
  }
}

// Long texts of few letters make the search for a longer match run far and fail.
TEST(Lexer, TakesTheLongestMatchAsAPlainLexerDoes) {
  Random random(83);
  std::size_t far_overruns = 0;
  for (std::size_t trial = 0; trial < kit::trials(200); ++trial) {
    const std::string grammar = kit::random_lexer_grammar(random);
    const Specification specification = kit::read_specification(grammar);
    const Lexicon& lexicon = specification.semantics.lexicon;
    const std::string text = kit::random_letters(random);
    Sentence expected;
    for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end) {
      std::size_t at = begin;
      for (std::size_t state = lexicon.tables.starts[0]; at < text.size() && state != 0;) {
        state = lexicon.tables.after(state, static_cast<unsigned char>(text[at++]));
        if (lexicon.tables.matches[state] != 0) end = at;
      }
      const std::size_t match =
          winner_of(lexicon.tables, lexicon.tables.starts[0], text.substr(begin, end - begin));
      far_overruns += at - end > 20 ? 1 : 0;
      expected.push_back(lexicon.patterns[match - 1].token);
    }
    Diagnostics diagnostics;
    ASSERT_EQ(kit::lex(specification, {specification, {}}, text, diagnostics).value().tokens,
              expected)
        << grammar << text;
  }
  EXPECT_GE(far_overruns, kit::quota(500));
}

// A lexer that backs up would take hours.
TEST(Lexer, IsLinearWhereEveryTokenLooksToTheEnd) {
  const kit::TextParser parser("%token LONG /a*b/ EVEN /(aa)*c/ %% s: ('a' | LONG | EVEN)*;");
  const std::size_t size = kit::large(2'000'000);
  EXPECT_EQ(parser.parse(std::string(size, 'a')).tree.size(), size + 1);
}

TEST(Lexer, PutsLiteralsBeforePatternsAndTakesEitherCaseOnRequest) {
  const std::string grammar =
      R"y(%token NAME /\w+/ %skip / / %% s: (NAME | "let" | '=' | "==")*;)y";
  EXPECT_EQ(tokens_in(kit::TextParser(grammar), "let lets LET ==="),
            "(s let NAME'lets' NAME'LET' == =)");
  EXPECT_EQ(tokens_in(kit::TextParser("%define lex.case-insensitive " + grammar), "LeT"),
            "(s let'LeT')");
}

TEST(Lexer, ModesNestCommentsAndStrings) {
  const kit::TextParser parser(
      R"(%token NAME /[a-z]+/ OPEN /"/ %push string '{' %push default '}' %pop
%skip / /
%mode default comment %skip /\(\*/ %push comment
%mode comment %skip /\*\)/ %pop /./
%mode string %token TEXT /[^"{\n]+/ '{' %push default CLOSE /"/ %pop
%% s: (NAME | OPEN (TEXT | '{' s '}')* CLOSE)*;)");
  EXPECT_EQ(
      tokens_in(parser, R"(a (* b (* " *) c *) "d {e "f"} (*")"),
      R"((s NAME'a' OPEN'"' TEXT'd ' { (s NAME'e' OPEN'"' TEXT'f' CLOSE'"') } TEXT' (*' CLOSE'"'))");
  EXPECT_THAT(parser.errors("a (* (* *)"),
              ElementsAre("1:3: the input ends before this is closed"));
  EXPECT_THAT(parser.errors("\"a\r\nb c"), ElementsAre("1:3: unterminated OPEN"));
  EXPECT_EQ(parser.parse("a \"b").diagnostics.at(0).unclosed.value().position.column, 3);
}

TEST(Lexer, GivesOneLocatedErrorForEachFault) {
  using namespace std::string_literals;
  const kit::TextParser parser(R"(%token STRING "string" /"([^"\\\n]|\\n)*"/ %skip /[ \t]/ /#.*/
%% s: (STRING? '\n' | "true")*;)");
  const std::vector<std::pair<std::string, std::string>> faults{
      {"\"ab\n\"c\"\n", "1:1: unterminated string"},
      {"\n\t\"é\\qb\"\n", "2:12: unexpected character 'q' in string"},
      {"\"a\xff\xfe b\"\n", "1:3: invalid UTF-8"},
      {"# caf\xe9 \"\n\xe9\n", "2:1: invalid UTF-8"},
      {"# \0 \"\n"s, "1:3: unexpected NUL byte"},
      {"\"a\0\"\n"s, "1:3: unexpected NUL byte"},
      {"\n\0\n"s, "2:1: unexpected NUL byte"},
      {"true @@@\n", "1:6: unexpected character '@'"},
      {"true\u00a0\n", "1:5: unexpected character U+00A0"},
      {"trve\n", "1:1: incomplete \"true\""},
  };
  for (const auto& [text, error] : faults) EXPECT_THAT(parser.errors(text), ElementsAre(error));
  EXPECT_THAT(parser.errors("\xef\xbb\xbf\"a\" # b\r\n\r\n@"),
              ElementsAre("3:1: unexpected character '@'"));
}

TEST(Patterns, FaultsAreLocatedAndNamed) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"/a(b/", "12: missing ) in a pattern"},
      {"/a)/", "12: unmatched )"},
      {"/[a/\n", "10: missing ] in a pattern"},
      {"/a\n", "10: missing / at end of line"},
      {"/a/g", "10: the only flag of a pattern is i"},
      {"/+a/", "11: nothing to repeat before +"},
      {"/(a*?)*b/", "16: this repeats a group that has a lazy repetition and can be empty"},
      {"/(?<=a)b/", "11: patterns cannot look behind"},
      {"/(?i)b/", "11: patterns have no inline flags"},
      {"/(a)\\1/", "14: a pattern cannot refer back to a group"},
      {"/^a/", "11: patterns have no anchors"},
      {"/[z-a]/", "12: invalid range"},
      {"/[[:alpha:]]/", "12: patterns have no POSIX classes"},
      {"/\\q/", "11: unknown escape in a pattern: \\q"},
      {"/\\p{Nope}/", "11: unknown Unicode class: Nope"},
      {"/\\u{110000}/", "11: expected \\xHH"},
      {"/a{3,2}/", "12: expected {n}"},
      {"/(a{1000}){1000}/", "this pattern is too large"},
      {"/" + std::string(500, '(') + "/", "this pattern is nested too deeply"},
      {"/caf\xe9/", "14: invalid UTF-8 in a pattern"},
      {"/a*/", "10: the pattern of X matches the empty string"},
      {"/x/ Y /[ab]*a[ab]{30}/", "16: the pattern of Y makes the lexer's DFA too large"},
      {"/\\w+/ IF /if/",
       "19: the pattern of IF can never match / the pattern of X takes its text first"},
      {"%skip / /", "8: X can never match: it has no pattern"},
      {"/a/ %push strng %mode string %skip /b/",
       "20: mode strng has no patterns / did you mean string?"},
      {"/a/ %mode lost %skip /b/", "20: no %push enters mode lost"},
      {"\"x\" %pop", "8: this applies to the built-in lexer, and the grammar has none"},
  };
  for (const auto& [declaration, remark] : faults) {
    EXPECT_THAT(kit::lexer_remarks("%token X " + declaration + " %% s: X;"),
                Contains(HasSubstr(remark)));
  }
}

TEST(Patterns, HaveTheFewestStates) {
  EXPECT_EQ(tables_of("/(a|b)*abb|(b|a)*ab{2}/").matches.size(), 5);
  EXPECT_EQ(tables_of("/(a{500}){100}/").matches.size(), 50'002);
}

}  // namespace
}  // namespace takin::lexer
