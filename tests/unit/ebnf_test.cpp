#include <fmt/core.h>
#include <gmock/gmock.h>

#include <regex>

#include "analysis/lr/construction.h"
#include "grammar/words.h"
#include "kit/grammars.h"
#include "kit/texts.h"
#include "reference/sentences.h"

namespace takin::ebnf {
namespace {

// One expression, for takin and for std::regex.
struct Spellings {
  std::string ebnf;
  std::string regex;
};

Spellings random_expression(Random& random, int depth) {
  if (depth == 0 || random.one_in(6)) {
    const char letter = static_cast<char>('a' + random.below(3));
    return {fmt::format("'{}'", letter), {letter}};
  }
  const Spellings x = random_expression(random, depth - 1);
  const Spellings y = random_expression(random, depth - 1);
  const char mark = random.pick(std::array{'?', '*', '+'});
  switch (random.below(5)) {
    case 0:
      return {fmt::format("({} | {})", x.ebnf, y.ebnf), fmt::format("({}|{})", x.regex, y.regex)};
    case 1: return {fmt::format("({}){}", x.ebnf, mark), fmt::format("({}){}", x.regex, mark)};
    case 2:
      return {fmt::format("({0}) {2}{2} ({1})", x.ebnf, y.ebnf, mark == '*' ? '*' : '+'),
              fmt::format("({0}({1}{0})*){2}", x.regex, y.regex, mark == '*' ? "?" : "")};
    default: return {x.ebnf + ' ' + y.ebnf, x.regex + y.regex};
  }
}

TEST(Ebnf, HasTheLanguageOfItsRegex) {
  Random random(84);
  for (std::size_t trial = 0; trial < kit::trials(200); ++trial) {
    const auto [ebnf, regex] = random_expression(random, 3);
    const Grammar grammar = kit::grammar_from("%token 'a' 'b' 'c' %% s: " + ebnf + ";");
    const auto sentences = reference::short_sentences(grammar, 4);
    const std::regex matcher(regex);
    for (const Sentence& input : reference::all_strings(grammar, 4)) {
      std::string text = show_words(grammar, input);
      std::erase(text, ' ');
      ASSERT_EQ(sentences.contains(input), std::regex_match(text, matcher))
          << ebnf << " on " << text;
    }
  }
}

// A nonterminal for each option, or for each use of a repetition, would give each a conflict.
TEST(Ebnf, AddsNoConflict) {
  for (const std::string rules :
       {"'a'? 'b' 'c' | 'b' 'd'", "'a'* 'b' | 'a'* 'c'", "'a'+ 'b' | ('a')* 'c'",
        "('a' | 'b') 'c' 'd' | 'a' 'c' 'e'", "'a' ** ',' ','?",
        "'a'[x] ++ ',' 'b' | 'a'[y] ++ ',' 'c'", "('a'?)* 'b'", "'a'? 'a'?"}) {
    const Grammar grammar = kit::grammar_from("%% s: " + rules + ";");
    EXPECT_THAT(lr::resolve(grammar, lr::construct(grammar, lr::Construction::lalr)).conflicts,
                testing::IsEmpty())
        << rules;
  }
}

TEST(Ebnf, TreesAreOfTheRulesAsWritten) {
  const kit::TextParser parser(R"(%skip / /
%% s: ('a'[x] ('b'[y] | 'c')*)+ '1' | ('a'[z] ('b' | 'c'[w])*)+[rest] '2' | ('d' ++ ',')[items] t? ; t: 'e'[x];)");
  const auto outline = [&](std::string_view text) {
    return parser.outline(parser.parse(text).tree.root());
  };
  EXPECT_EQ(outline("a b c b a 1"), "(s x:a y:b c y:b x:a 1)");
  EXPECT_EQ(outline("a b c b a 2"), "(s z:a rest:b w:c rest:b z:a 2)");
  EXPECT_EQ(outline("d , d e"), "(s items:d , items:d (t x:e))");
}

TEST(Ebnf, FaultsAreLocatedAndReportedOnce) {
  std::string options;
  for (int i = 0; i < 40; ++i) options += fmt::format("\"k{}\"? ", i);
  const std::vector<std::pair<std::string, std::string>> faults{
      {"('a' 'b';", "1:15: error: expected ')' to close the group"},
      {"'a' ++ ;", "1:14: error: expected the separator of a list"},
      {"'a'? {} 'b';", "1:12: error: a rule with EBNF cannot have a mid-rule action"},
      {"('a' {})?;", "1:13: error: only a repeated group can end in an action"},
      {"'x'? ('a' 'b')? { $2; };", "1:25: error: $2 is no single symbol of this rule"},
      {"'x'? 'a'+ { $2; };", "1:19: error: $2 is a repetition with no value"},
      {"'a'? 'b'? { $lost; };", "1:19: error: invalid reference: $lost"},
      {"(%empty)+;", "1:7: error: this repeats nothing"},
      {options, "1:7: error: this alternative stands for too many rules"},
      {std::string(5000, '('), "error: groups are nested too deeply"},
  };
  for (const auto& [rule, error] : faults) {
    const std::string grammar = "%% s: " + rule;
    EXPECT_THAT(
        [&] { static_cast<void>(kit::grammar_from(grammar)); },
        testing::ThrowsMessage<std::runtime_error>(testing::AllOf(
            testing::HasSubstr(error), testing::Not(testing::ContainsRegex("error:.*error:")))));
  }
}

}  // namespace
}  // namespace takin::ebnf
