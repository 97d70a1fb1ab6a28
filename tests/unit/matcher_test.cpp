// The matcher against the definition of candidates, and the forms that patterns take in real use.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <numeric>
#include <set>

#include "base/text.h"
#include "kit/grammars.h"
#include "kit/lexers.h"
#include "kit/texts.h"
#include "reference/backtracking.h"

namespace takin::lexer {
namespace {

using reference::BacktrackingPattern;
using runtime::detail::Matcher;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

// The index of a pattern, and an end.
using Candidate = std::pair<std::size_t, std::size_t>;

Candidate as_candidate(Matcher::Match match) {
  return {match.pattern - 1, match.end};
}

// A lexer, and its candidates by their definition. The keywords come first, as in a Lexicon.
struct LexerModel {
  LexerModel(Random& random, bool looks_ahead)
      : is_contextual(!random.one_in(3)), folds_case(random.one_in(3)) {
    static constexpr std::array words{"a", "b", "ab", "abc", "aab", "ba", "cc", "Ab", "c", "bcb"};
    std::set<std::string> chosen;
    for (std::size_t count = looks_ahead ? 0 : random.below(6); count > 0; --count)
      chosen.insert(random.pick(words));
    keywords.assign(chosen.begin(), chosen.end());
    for (std::size_t count = 1 + random.below(4); count > 0; --count) {
      patterns.emplace_back(random, looks_ahead);
      is_skip.push_back(random.one_in(4));
    }
    ranking.resize(patterns.size());
    std::iota(ranking.begin(), ranking.end(), 0);
    if (is_contextual)
      std::stable_partition(ranking.begin(), ranking.end(), [&](auto i) { return !is_skip[i]; });
    for (const std::string& keyword : keywords) word_patterns.push_back(word_pattern_of(keyword));
  }

  [[nodiscard]] std::string grammar() const {
    std::string text = is_contextual ? "%define lex.contextual\n" : "";
    if (folds_case) text += "%define lex.case-insensitive\n";
    for (std::size_t i = 0; i < keywords.size(); ++i)
      text += fmt::format("%token K{} \"{}\"\n", i, keywords[i]);
    for (std::size_t i = 0; i < patterns.size(); ++i) {
      text += is_skip[i] ? "%skip" : fmt::format("%token P{}", i);
      text += fmt::format(" /{}/\n", patterns[i].text());
    }
    return text + "%%\ns: %empty ;\n";
  }

  // The first that matches every spelling, or else the first that matches one.
  [[nodiscard]] std::optional<std::size_t> word_pattern_of(const std::string& keyword) const {
    std::vector<std::string> spellings{folds_case ? to_lower(keyword) : keyword};
    for (std::size_t at = 0; folds_case && at < keyword.size(); ++at) {
      for (std::string other : std::vector(spellings)) {
        other[at] = to_upper(other)[at];
        spellings.push_back(other);
      }
    }
    std::optional<std::size_t> word;
    for (const std::size_t i : ranking) {
      if (is_contextual && patterns[i].can_match_space()) continue;
      const auto matches = [&](const std::string& one) {
        return patterns[i].ends_in(one)[0] == one.size();
      };
      if (std::ranges::all_of(spellings, matches)) return i;
      if (!word && std::ranges::any_of(spellings, matches)) word = i;
    }
    return word;
  }

  [[nodiscard]] std::vector<std::vector<Candidate>> candidates_in(std::string_view text) const {
    std::vector<std::vector<std::size_t>> ends;
    ends.reserve(patterns.size());
    for (const BacktrackingPattern& pattern : patterns) ends.push_back(pattern.ends_in(text));
    std::vector<std::vector<Candidate>> all;
    for (std::size_t at = 0; at < text.size(); ++at) {
      std::vector<std::size_t> own_ends;
      own_ends.reserve(ends.size());
      for (const auto& of_pattern : ends) own_ends.push_back(of_pattern[at]);
      all.push_back(candidates_at(text, at, own_ends));
    }
    return all;
  }

  [[nodiscard]] std::vector<Candidate> candidates_at(std::string_view text, std::size_t at,
                                                     std::span<const std::size_t> ends) const {
    std::vector<Candidate> matching;
    std::size_t longest_keyword = 0;
    for (std::size_t i = 0; i < keywords.size(); ++i) {
      const std::string_view here = text.substr(at, keywords[i].size());
      if (folds_case ? to_lower(here) != to_lower(keywords[i]) : here != keywords[i]) continue;
      matching.emplace_back(i, at + here.size());
      longest_keyword = std::max(longest_keyword, at + here.size());
    }
    std::vector<Candidate> candidates;
    std::set<std::size_t> reserved;
    for (const auto& [keyword, end] : matching) {
      const std::optional<std::size_t> word = word_patterns[keyword];
      if (word && ends[*word] == end) reserved.insert(*word);
      if (end == longest_keyword && (!word || ends[*word] <= end))
        candidates.emplace_back(keyword, end);
    }
    for (const std::size_t i : ranking) {
      if (ends[i] > 0 && !reserved.contains(i))
        candidates.emplace_back(keywords.size() + i, ends[i]);
    }
    std::ranges::stable_sort(candidates, std::greater(), &Candidate::second);
    return candidates;
  }

  bool is_contextual;
  bool folds_case;
  std::vector<std::string> keywords;
  std::vector<BacktrackingPattern> patterns;
  std::vector<bool> is_skip;
  std::vector<std::size_t> ranking;
  std::vector<std::optional<std::size_t>> word_patterns;
};

// Long runs, and then a short word of every kind.
std::string text_for_matching(Random& random) {
  std::string text = kit::random_letters(random).substr(0, 200);
  for (int i = 0; i < 50; ++i) text += random.pick(std::string_view("aaabbbcc  ABC"));
  return random.one_in(2) ? text : text + kit::random_letters(random).substr(0, 100);
}

void expect_candidates(const LexerModel& model, const kit::BareLexer& lexer, Matcher& matcher,
                       std::uint32_t at, const std::vector<Candidate>& expected) {
  const Matcher::Match best = matcher.longest(lexer.tables.starts[0], at);
  ASSERT_EQ(best.pattern == 0, expected.empty());
  if (expected.empty()) return;
  ASSERT_EQ(as_candidate(best), expected[0]);
  if (!model.is_contextual) return;
  std::vector<Candidate> found;
  for (const Matcher::Match match : matcher.candidates(lexer.tables.starts[0], at))
    found.push_back(as_candidate(match));
  ASSERT_EQ(found, expected);
  ASSERT_TRUE(expected.size() == 1 || lexer.tables.patterns[best.pattern - 1].is_contested != 0);
}

// Returns how many candidates were long enough for the memo.
std::size_t compare_with_model(Random& random, bool looks_ahead) {
  const LexerModel model(random, looks_ahead);
  const kit::BareLexer lexer(model.grammar());
  const std::string text = text_for_matching(random);
  const auto expected = model.candidates_in(text);
  Matcher matcher(lexer.tables, text);
  const bool is_in_order = random.one_in(2);
  std::size_t long_ones = 0;
  for (std::size_t call = 0; call < 2 * text.size(); ++call) {
    const std::size_t at = is_in_order ? call % text.size() : random.below(text.size());
    expect_candidates(model, lexer, matcher, runtime::detail::narrow(at), expected[at]);
    if (testing::Test::HasFatalFailure()) {
      ADD_FAILURE() << model.grammar() << "at " << at << ": " << text.substr(at);
      break;
    }
    if (!expected[at].empty() && expected[at][0].second - at > 64) ++long_ones;
  }
  return long_ones;
}

TEST(Matcher, LooksAheadAndRepeatsLazilyAsBacktrackingDoes) {
  Random random(161);
  std::size_t long_ones = 0;
  for (std::size_t trial = 0; trial < kit::trials(800) && !HasFailure(); ++trial)
    long_ones += compare_with_model(random, true);
  EXPECT_GE(long_ones, kit::quota(1000));
}

TEST(Matcher, ReservesKeywordsAndNeverCutsThemOff) {
  Random random(162);
  std::size_t long_ones = 0;
  for (std::size_t trial = 0; trial < kit::trials(800) && !HasFailure(); ++trial)
    long_ones += compare_with_model(random, false);
  EXPECT_GE(long_ones, kit::quota(1000));
}

// In quadratic time, each of these would take hours.
TEST(Matcher, IsLinearInAnyOrder) {
  const std::string text(kit::large(500'000), 'a');
  const auto size = runtime::detail::narrow(text.size());
  for (const char* pattern : {"[^{]+", "a+b", "a(?=a*b)", "a+(?!a*b)", "a+?(?=a*b|(?!a))"}) {
    const kit::BareLexer lexer(
        fmt::format("%define lex.contextual %token X /{}/ A /a/ %% s: X A;", pattern));
    Matcher matcher(lexer.tables, text);
    std::size_t shortest = 0;
    for (std::uint32_t call = 0; call < size; ++call) {
      const std::uint32_t at = call % 2 == 0 ? call / 2 : size - 1 - call / 2;
      static_cast<void>(matcher.longest(lexer.tables.starts[0], at));
      shortest += matcher.candidates(lexer.tables.starts[0], at).back().end - at;
    }
    EXPECT_EQ(shortest, size) << pattern;
  }
}

TEST(Matcher, AsksAboutFewPatterns) {
  const kit::BareLexer lexer(R"y(%define lex.contextual
%token NAME /[a-z]+/ NUMBER /\d+/ REGEX /\/[^\/]+\// RAW /R\(/ %until ")" 'R'
%% s: NAME NUMBER REGEX RAW "in" "int" "FOR" "FORK" '<' "<=" '/' '(';)y");
  std::vector<std::string> contested;
  for (const auto& pattern : lexer.tables.patterns) {
    if (pattern.is_contested != 0)
      contested.push_back(lexer.specification.grammar[SymbolId{pattern.token}].word);
  }
  EXPECT_THAT(contested, ElementsAre("<=", "REGEX"));
}

// The texts of the tokens, each in brackets, or else the first error.
std::string cut_by(const std::string& declarations, std::string_view text) {
  const kit::TextParser parser(declarations + "\n%token W /\\w+/ P /[^\\w\\s]/ %skip /\\s+/\n" +
                               "%% s: (X | W | P)*;");
  if (const auto errors = parser.errors(text); !errors.empty()) return errors[0];
  const runtime::Result result = parser.parse(text);
  std::string cut;
  for (const runtime::Node leaf : result.tree.root().children())
    cut += fmt::format("<{}>", leaf.text());
  return cut;
}

TEST(Patterns, LookAhead) {
  EXPECT_EQ(cut_by(R"(%token X /\d+\.(?!\.)\d*/)", "3..top 3. 3.5"), "<3><.><.><top><3.><3.5>");
  EXPECT_EQ(cut_by(R"(%token X /\?\.(?!\d)/)", "a?.b?.5?."), "<a><?.><b><?><.><5><?.>");
  EXPECT_EQ(cut_by(R"(%token X /-\w+(?=\s*=(?!=))/)", "-a =-b=="), "<-a><=><-><b><=><=>");
  EXPECT_EQ(cut_by(R"(%token X /--(?!.)/)", "--\r\n-- --"), "<--><-><-><-->");
  EXPECT_EQ(cut_by(R"(%token X /é-(?!\p{Greek})/)", "é-é-"), "<é-><é->");
  const kit::TextParser numbers(R"(%token N "number" /\d+(?!\w)/ W /[a-z]+/ %% s: (N | W)*;)");
  EXPECT_THAT(numbers.errors("12in"),
              ElementsAre("1:1: number cannot stand before what follows it here"));
}

TEST(Patterns, RepeatLazily) {
  EXPECT_EQ(cut_by(R"(%token X /\/\*(.|\n)*?\*\//)", "/*/ a **/ b /*\n*/"),
            "</*/ a **/><b></*\n*/>");
  EXPECT_EQ(cut_by(R"(%token X /<!--.*?-->|<.*?>/)", "<!--a>b--><c>>"), "<<!--a>b-->><<c>><>>");
  EXPECT_EQ(cut_by(R"(%token X /(\[.*?\])+/)", "[a][b] c]"), "<[a][b]><c><]>");
  EXPECT_EQ(cut_by(R"(%token X /=.+?(?=\{\{|(?!.))/)", "=a{b{{=c"), "<=a{b><{><{><=c>");
  EXPECT_EQ(cut_by(R"(%token X /-.{1,3}?-/)", "-----"), "<---><-><->");
}

TEST(Patterns, MakeTheirClosingTextFromTheirOpening) {
  const std::string lua = R"(%token X /\[(=*)\[/ %until "]\1]"
%skip /--\[(=*)\[/ %until "]\1]" /--.*/)";
  EXPECT_EQ(cut_by(lua, "[==[ ]] ]=]==] a[[]]]"), "<[==[ ]] ]=]==]><a><[[]]><]>");
  EXPECT_EQ(cut_by(lua, "--[[ a ]] b --[=[\n]]\n]=] c --[ d"), "<b><c>");
  EXPECT_EQ(cut_by(lua, "--[[ caf\xe9 ]] b"), "<b>");
  EXPECT_EQ(cut_by(lua, "--[[ caf\xe9 ]] \xe9"), "1:14: invalid UTF-8");
  EXPECT_EQ(cut_by(lua, "a [[ caf\xe9 ]] b"), "1:9: invalid UTF-8");
  EXPECT_THAT(cut_by(lua, "a\n [=[ ]] b"), testing::StartsWith("2:2: unterminated X"));
  EXPECT_THAT(cut_by(lua, "a --[[ ] b"), testing::StartsWith("1:3: unterminated comment"));
  EXPECT_EQ(cut_by(R"y(%token X /R"([^() ]{0,16})\(/ %until ")\1\"")y", R"y(R"é()")é"R)y"),
            R"y(<R"é()")é"><R>)y");
  EXPECT_EQ(cut_by(R"y(%token X /r(#*)"/ %until "\"\1")y", R"(r##""#"###r"")"),
            R"(<r##""#"##><#><r"">)");
  EXPECT_EQ(cut_by(R"(%token X /\$(\w*)\$/ %until "$\1$")", "$a$ $$ $$a$$1"),
            "<$a$ $$ $$a$><$><1>");
  const std::string here = R"(%token X /<<(?:'(\w+)'|(\w+))/ %until "\n\1\2\n")";
  EXPECT_EQ(cut_by(here, "<<E\nEE\n E\nE\na <<'F'\nF"), "<<<E\nEE\n E\nE\n><a><<<'F'\nF>");
  EXPECT_EQ(cut_by(here, "<<E\r\na\r\nE\r\nb"), "<<<E\r\na\r\nE\r\n><b>");
  EXPECT_EQ(cut_by(R"(%token X "{-" %until "-}")", "{-}-}}"), "<{-}-}><}>");
}

TEST(Patterns, FindTheClosingTextAsAPlainSearchDoes) {
  const kit::BareLexer lexer(R"(%token X /([ab]+):/ %until "\1" %% s: X;)");
  Random random(163);
  for (std::size_t trial = 0; trial < kit::trials(5000); ++trial) {
    std::string text;
    for (int i = 0; i < 80; ++i) text += random.one_in(3) ? 'b' : 'a';
    const std::size_t length = 1 + random.below(7);
    text[length] = ':';
    const std::size_t found = text.find(text.substr(0, length), length);
    ASSERT_EQ(Matcher(lexer.tables, text).longest(lexer.tables.starts[0], 0).end,
              found == std::string::npos ? runtime::detail::nothing : found + length)
        << text;
  }
}

TEST(Patterns, FindALongClosingTextInLinearTimeAndOnlyOnce) {
  const kit::BareLexer lexer(R"(%token X /(=+):/ %until "\1:" %% s: X;)");
  const std::size_t size = kit::large(1'000'000);
  const std::string text = std::string(size, '=') + ':' + std::string(2 * size, '=') + ':';
  Matcher matcher(lexer.tables, text);
  for (std::size_t call = 0; call < size / 10; ++call)
    ASSERT_EQ(matcher.longest(lexer.tables.starts[0], 0).end, text.size());
}

std::string many_keywords(std::size_t count, std::string_view stem) {
  std::string rule = "%%\ns: (NAME";
  for (std::size_t i = 0; i < count; ++i) rule += fmt::format(" | \"{}{}{}\"", i * 7919, stem, i);
  return rule + ")* ;";
}

TEST(Keywords, TakeNoStatesBesideUnicodeNames) {
  const std::string names = R"(%token NAME /\p{XID_Continue}+/ )";
  const std::size_t states = kit::BareLexer(names + "%% s: NAME;").tables.matches.size;
  for (const bool folds_case : {false, true}) {
    const kit::BareLexer lexer((folds_case ? "%define lex.case-insensitive " : "") + names +
                               many_keywords(5000, "k名w"));
    EXPECT_EQ(lexer.tables.matches.size, states);
    const auto token_of = [&](const std::string& text) {
      const auto match = Matcher(lexer.tables, text).longest(lexer.tables.starts[0], 0);
      return lexer.specification.grammar[SymbolId{lexer.tables.patterns[match.pattern - 1].token}]
          .word;
    };
    for (std::size_t i = 0; i < 5000; ++i) {
      const std::string word = fmt::format("{}k名w{}", i * 7919, i);
      ASSERT_EQ(token_of(word + ' '), word);
      ASSERT_EQ(token_of(to_upper(word)), folds_case ? word : "NAME");
      ASSERT_EQ(token_of(word + "é"), "NAME");
    }
  }
}

TEST(Keywords, BelongToTheirModes) {
  const kit::TextParser parser(R"(%mode default other %token NAME /[a-z]+/ %skip / /
%mode default %token IN "in" %push other
%mode other %token OUT "out" %pop
%% s: (NAME | IN | OUT)*;)");
  EXPECT_EQ(parser.outline(parser.parse("out in in out out").tree.root()),
            "(s NAME'out' IN'in' NAME'in' OUT'out' NAME'out')");
}

TEST(Keywords, TakeEitherCaseBeyondAscii) {
  const kit::TextParser parser(R"(%define lex.case-insensitive
%token NAME /\p{L}+/ %skip / / %% s: (NAME | "если")*;)");
  EXPECT_EQ(parser.outline(parser.parse("ЕСли еслив").tree.root()), "(s если'ЕСли' NAME'еслив')");
}

TEST(Patterns, FaultsOfTheNewerFormsAreLocatedAndNamed) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {R"(/(a)/ %until "\2")", "24: the pattern has no group 2"},
      {R"(/a(?=(b))/ %until "\1")", "the pattern has no group 1"},
      {R"(/a/ %until "")", "21: the closing text is empty"},
      {R"(/a/ %until "\x41")", "22: unknown escape in a closing text"},
      {R"(/<(\w+).*/ %until "\1")", "10: a character here can be both in group 1 and outside it"},
      {"/a(?!b)b/", "10: the pattern of X can never match"},
      {"/.*?(?=x)/", "10: the pattern of X matches the empty string"},
      {R"(/if/ %token IF "if")", R"(10: the pattern of X can never match / "if" takes its text)"},
  };
  for (const auto& [declaration, remark] : faults) {
    EXPECT_THAT(kit::lexer_remarks("%token X " + declaration + " %% s: X;"),
                Contains(HasSubstr(remark)));
  }
  EXPECT_THAT(kit::lexer_remarks(R"(%define lex.contextual %token X /\w+/ Y /if/ %% s: X Y;)"),
              IsEmpty());
  EXPECT_THAT(kit::lexer_remarks(R"(%token X /[a-z]/ %% s: X 'x' 'a' 'b';)"), IsEmpty());
}

TEST(Lexer, ThatIsTooLargeGetsHelpAboutItsCause) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"%token NAME /[a-z]+/ " + many_keywords(5000, "_a_long_stem_"),
       "and 4999 others make the lexer's DFA too large / a keyword takes no states if"},
      {R"(%token X /\p{L}{1,80}\p{L}?\p{Lu}{20}/ %% s: X;)", "a count copies what it repeats"},
      {"%token X /c(?=[ab]*a[ab]{20}c)/ %% s: X;", "each lookahead that is still open"},
      {"%token X /(a{300})+b/ Y /(a{301})+c/ %% s: X Y;",
       "of Y makes the lexer's DFA too large / the pattern of X is the next largest"},
  };
  for (const auto& [grammar, remark] : faults)
    EXPECT_THAT(kit::lexer_remarks(grammar), Contains(HasSubstr(remark)));
}

}  // namespace
}  // namespace takin::lexer
