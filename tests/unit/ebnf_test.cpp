#include <fmt/core.h>
#include <gmock/gmock.h>

#include <regex>

#include "analysis/lr/construction.h"
#include "grammar/words.h"
#include "kit/grammars.h"
#include "kit/texts.h"
#include "reference/sentences.h"
#include "tools/sampling/sampler.h"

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

std::string many_options(int count) {
  std::string text;
  for (int i = 0; i < count; ++i) text += fmt::format("\"k{}\"? ", i);
  return text;
}

std::vector<std::string> rules_of(const std::string& text) {
  const Grammar grammar = kit::grammar_from(text);
  std::vector<std::string> rules;
  for (const RuleId rule : IdRange<RuleId>(1, grammar.rules().size())) {
    rules.push_back(show_rule(grammar, rule));
  }
  return rules;
}

// Rule numbers are an interface.
TEST(Ebnf, IsMultipliedOutInTheOrderOfPreference) {
  EXPECT_THAT(rules_of("%token a b %% s: a? (%empty | b) a? | b* ;"),
              testing::ElementsAre("s: a a", "s: a", "s: a b a", "s: a b", "s: ε", "s: b a", "s: b",
                                   "s: b+", "s: ε", "b+: b", "b+: b+ b"));
  EXPECT_EQ(rules_of("%% s: " + many_options(12) + ';').size(), 4096U);
}

TEST(Ebnf, ManyOptionsTakeFewRules) {
  EXPECT_LE(rules_of("%% s: " + many_options(60) + ';').size(), 3 * 60 + 1U);
  EXPECT_LE(rules_of("%% s: (" + many_options(60) + "';')+;").size(), 6 * 60U);
  // Each of these could be multiplied out, but not all of them.
  std::string alternatives = "%% s: 'a'";
  for (int i = 0; i < 100; ++i) alternatives += fmt::format(" | \"x{}\" {}", i, many_options(12));
  EXPECT_LE(rules_of(alternatives + ';').size(), 100 * 40U);
}

TEST(Ebnf, AMidruleActionIsCopiedOnlyWhereItsSymbolsMove) {
  EXPECT_THAT(rules_of("%token a b %% s: a? { f(); } b;"),
              testing::ElementsAre("$@1: ε", "s: a $@1 b", "s: $@1 b"));
  EXPECT_THAT(rules_of("%token a b %% s: a? { f($a); } b;"),
              testing::ElementsAre("$@1: ε", "s: a $@1 b", "$@1.2: ε", "s: $@1.2 b"));
}

// Options over few letters, so that many start alike, each with a name of its own.
std::string random_options(Random& random) {
  int names = 0;
  const auto symbol = [&] {
    const std::string letter = fmt::format("'{}'", static_cast<char>('a' + random.below(5)));
    return fmt::format("{}[n{}]", random.one_in(9) ? "t" : letter, ++names);
  };
  std::string text;
  for (std::size_t left = 5 + random.below(3); left > 0; --left) {
    const std::string x = symbol();
    const std::string y = symbol();
    switch (random.below(12)) {
      case 0: text += x + ' '; break;
      case 1: text += fmt::format("({} {})? ", x, y); break;
      case 2: text += fmt::format("({} | {})? ", x, y); break;
      case 3: text += fmt::format("(%empty | {} {}?) ", x, y); break;
      case 4: text += fmt::format("('g' {})* ", x); break;
      default: text += x + "? "; break;
    }
  }
  return text;
}

// The tokens on which an LR(1) parser has a conflict, and whether it could shift them.
std::set<std::pair<std::string, bool>> conflicts_of(const Grammar& grammar) {
  std::set<std::pair<std::string, bool>> found;
  const lr::Table table =
      lr::resolve(grammar, lr::construct(grammar, lr::Construction::minimal_lr1));
  for (const lr::Cell& cell : table.conflicts) found.emplace(grammar[cell.token].name, cell.shifts);
  return found;
}

// One alternative that is too long to multiply out has the others chained too.
TEST(Ebnf, ChainsHaveTheConflictsAndTreesOfTheMultipliedForm) {
  Random random(14);
  std::size_t with_conflicts = 0;
  std::size_t without = 0;
  for (std::size_t trial = 0; trial < kit::trials(60); ++trial) {
    const std::string options = random_options(random);
    const std::string rules = fmt::format(
        "%skip / / %token 'a' 'b' 'c' 'd' 'e' 'f' 'g' {} %% s: u | 'f' 'f' u {} | 'z' z; u: {} {}; "
        "t: 'g' 'g' 'f' | 'f' 'g'; ",
        random.pick(std::array{"", "%left 'a' 'b' %right 'c' %nonassoc 'd' %left 'e'"}),
        random.pick(std::array{"'f'", "'a'"}), options,
        random.pick(std::array{"", "| 'a' 'b' 'c' 'f'"}));
    const std::string multiplied = rules + "z: 'z';";
    const std::string chained = rules + "z: 'z' " + many_options(13) + ';';
    const Grammar grammar = kit::grammar_from(multiplied);
    if (rules_of(chained).at(3).find("…") == std::string::npos) continue;

    const auto conflicts = conflicts_of(grammar);
    ASSERT_EQ(conflicts_of(kit::grammar_from(chained)), conflicts) << multiplied;
    ++(conflicts.empty() ? without : with_conflicts);
    if (!conflicts.empty()) continue;
    const kit::TextParser expected(multiplied);
    const kit::TextParser actual(chained);
    Sampler sampler(grammar, trial);
    for (int i = 0; i < 30; ++i) {
      Sentence sentence = sampler.sample(random.below(9));
      if (random.one_in(3)) kit::damage(grammar, sentence, random);
      const std::string text = show_words(grammar, sentence);
      const bool is_valid = expected.errors(text).empty();
      ASSERT_EQ(actual.errors(text).empty(), is_valid) << multiplied << " on " << text;
      if (!is_valid) continue;
      ASSERT_EQ(actual.outline(actual.parse(text).tree.root()),
                expected.outline(expected.parse(text).tree.root()))
          << multiplied << " on " << text;
    }
  }
  EXPECT_GE(with_conflicts, kit::quota(5));
  EXPECT_GE(without, kit::quota(5));
}

TEST(Ebnf, FaultsAreLocatedAndReportedOnce) {
  const std::string options = many_options(40);
  const std::vector<std::pair<std::string, std::string>> faults{
      {"('a' 'b';", "1:15: error: expected ')' to close the group"},
      {"'a' ++ ;", "1:14: error: expected the separator of a list"},
      {"'a'? { $3; } 'b';", "1:14: error: $3 is no single symbol before this action"},
      {"('a' { $2; } 'b')?;", "1:14: error: $2 is no single symbol before this action"},
      {"'x'? ('a' 'b')? { $2; };", "1:25: error: $2 is no single symbol of this rule"},
      {"'x'? 'a'+ { $2; };", "1:19: error: $2 is a repetition with no value"},
      {"'a'? 'b'? { $lost; };", "1:19: error: invalid reference: $lost"},
      {"(%empty)+;", "1:7: error: this repeats nothing"},
      {"'a'; (s 'a'): " + options, "1:21: error: this alternative stands for too many rules"},
      {"x x " + options + "{ $x; }; x: 'x';", "error: ambiguous reference: $x"},
      {"(x | y) " + options + "{ $1; }; %token <a> x <b> y;", "error: $1 can be a <a> or a <b>"},
      {"('x' 'y'?)[g] " + options + "{ $g; };", "error: $g is no single symbol of this rule"},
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
