// The overlaps of tokens against Earley's recogniser, and the warnings of greedy patterns.
#include "tools/overlaps/overlaps.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <regex>

#include "analysis/findings.h"
#include "grammar/words.h"
#include "kit/grammars.h"
#include "kit/lexers.h"
#include "reference/earley.h"

namespace takin::overlaps {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

// Whether the winner fits, the winner and the loser.
using Tie = std::tuple<bool, SymbolId, SymbolId>;

// In a lexer whose tokens all match one text.
void add_ties_after(const Specification& specification, const Sentence& before,
                    std::set<Tie>& ties) {
  const std::set<SymbolId> next = reference::continuations(specification.grammar, before).back();
  const Lexicon& lexicon = specification.semantics.lexicon;
  for (std::size_t loser = 1; loser < lexicon.patterns.size(); ++loser) {
    if (!next.contains(lexicon.patterns[loser].token)) continue;
    for (std::size_t winner = 0; winner < (lexicon.is_contextual ? loser : 1); ++winner) {
      const bool fits = next.contains(lexicon.patterns[winner].token);
      if (fits || !lexicon.is_contextual)
        ties.emplace(fits, lexicon.patterns[winner].token, lexicon.patterns[loser].token);
    }
  }
}

std::set<Tie> ties_after_short_inputs(const Specification& specification) {
  constexpr std::size_t longest = 4;
  std::set<Tie> ties;
  std::vector<Sentence> inputs(1);
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const Sentence input = inputs[i];
    add_ties_after(specification, input, ties);
    const auto next = reference::continuations(specification.grammar, input).back();
    for (const SymbolId token : next) {
      if (token != end_token && input.size() < longest) inputs.emplace_back(input).push_back(token);
    }
  }
  return ties;
}

TEST(Overlaps, AreThoseThatEarleyFinds) {
  Random random(164);
  std::size_t found = 0;
  std::size_t ruled_out = 0;
  for (std::size_t trial = 0; trial < kit::trials(1500); ++trial) {
    const std::string rules = std::regex_replace(
        kit::random_grammar(random, {.tokens = 4, .nonterminals = 4}), std::regex("'(.)'"), "t$1");
    const bool is_contextual = random.one_in(2);
    const std::string text = (is_contextual ? "%define lex.contextual\n" : "") +
                             ("%token ta /x/ tb /x/ tc /x/ td /x/\n" + rules);
    const Specification specification = kit::read_specification(text);
    const analysis::ParserTable parser =
        analysis::build_table(specification, lr::Construction::lalr);
    if (!parser.open_conflicts.empty()) continue;
    std::set<Tie> reported;
    for (const Overlap& one : find_overlaps(specification, parser, {}).found) {
      if (one.lost.size() > 1) continue;
      const Tie tie{one.kind == Overlap::Kind::both_fit, one.winner, one.lost[0]};
      ASSERT_EQ(reference::continuations(specification.grammar, one.before).size(),
                one.before.size() + 1);
      std::set<Tie> there;
      add_ties_after(specification, one.before, there);
      ASSERT_TRUE(there.contains(tie)) << text;
      reported.insert(tie);
    }
    ASSERT_THAT(reported, testing::IsSupersetOf(ties_after_short_inputs(specification))) << text;
    found += reported.size();
    ruled_out += 6 - reported.size();
  }
  EXPECT_GE(found, kit::quota(300));
  EXPECT_GE(ruled_out, kit::quota(300));
}

// "both: BEFORE | TEXT | WINNER | LOST" for each.
std::vector<std::string> overlaps_in(const std::string& text) {
  const Specification specification = kit::read_specification(text);
  const Grammar& grammar = specification.grammar;
  const Overlaps overlaps =
      find_overlaps(specification, analysis::choose_table(specification, {}), {});
  EXPECT_TRUE(overlaps.is_complete);
  std::vector<std::string> lines;
  for (const Overlap& one : overlaps.found) {
    lines.push_back(fmt::format("{}: {} | {} | {} | {}",
                                one.kind == Overlap::Kind::only_loser_fits ? "only" : "both",
                                one.before.empty() ? "" : show_words(grammar, one.before), one.text,
                                grammar[one.winner].word, show_words(grammar, one.lost)));
  }
  return lines;
}

const std::string names = "%token NAME /[a-z]+/ %skip /\\s+/ ";
const std::string contextual = "%define lex.contextual ";

TEST(Overlaps, DoNotFollowLalrLookaheads) {
  const std::string tokens = contextual + "%token A /\\d+/ B /\\d+/ %% e: '!'; ";
  EXPECT_THAT(overlaps_in("%start s " + tokens + "s: '(' e A | '[' e B;"), IsEmpty());
  EXPECT_THAT(overlaps_in("%start s " + tokens + "s: '(' e A | '[' e B | '[' e A;"),
              ElementsAre("both: [ ! | 1 | A | B"));
}

TEST(Overlaps, AreFoundAcrossTheStacksOfADecider) {
  EXPECT_THAT(overlaps_in(contextual + R"(%token A /\d+/ B /\d+/
%% s: x '-'+ A | y '-'+ B; x: '!'; y: '!';)"),
              ElementsAre("both: ! - | 1 | A | B"));
}

TEST(Overlaps, LeaveOutTheOrdinary) {
  const std::string grammar = names + R"(%token N /\d+/ HEX /0x[0-9a-f]+/ %skip /\/\/.*/
%% s: ("if" | "in" | NAME | N | HEX) (('<' | "<=" | '=' | '/') NAME)* ('.' | "...")* NAME?;)";
  EXPECT_THAT(overlaps_in(grammar), IsEmpty());
  EXPECT_THAT(overlaps_in(contextual + grammar), IsEmpty());
}

TEST(Overlaps, TellOfALongerLiteralWhereASentenceIsLost) {
  const std::string rules = R"(%% e: u | e '-' u; u: NAME | NAME "--" | '-' u;)";
  EXPECT_THAT(overlaps_in(contextual + names + rules), ElementsAre("both: NAME | -- | -- | - -"));
  EXPECT_THAT(overlaps_in(names + rules),
              ElementsAre("only:  | -- | -- | - -", "both: NAME | -- | -- | - -"));
}

TEST(Overlaps, TellOfTokensThatCannotComeNextUnlessTheLexerIsContextual) {
  const std::string grammar = names + R"(%token REGEX /\/[^\/]+\// N /\d+/ REAL /\d+\.\d*/
%% e: t | e '/' t; t: NAME | REGEX | REAL | '[' N ".." N ']' | '(' e ')';)";
  EXPECT_THAT(overlaps_in(grammar),
              ElementsAre("only: NAME | /x/ | REGEX | / NAME /", "only: [ | 1.. | REAL | N .."));
  EXPECT_THAT(overlaps_in(contextual + grammar), IsEmpty());
}

TEST(Overlaps, HeedModesLookaheadAndOpeningsThatAlwaysWin) {
  const std::string modes = R"(%token OPEN /`/ %push string
%mode default string %token A /\d+/ %mode string %token B /\d+/ %% )";
  EXPECT_THAT(overlaps_in(contextual + modes + "s: (A | B) OPEN A;"), IsEmpty());
  EXPECT_THAT(overlaps_in(contextual + modes + "s: (A | B) OPEN (A | B);"),
              Contains(HasSubstr("| 1 | A | B")));
  EXPECT_THAT(overlaps_in(R"(%token CALL /\w+(?=\()/ ID /\w+/ %% s: (CALL | ID) '(';)"),
              ElementsAre("both:  | x( | CALL | ID"));
  EXPECT_THAT(overlaps_in(contextual + names + R"(%token LONG /\[\[/ %until "]]"
%% e: LONG | NAME '[' e ']';)"),
              ElementsAre("only: NAME | [[[ | LONG | [ LONG"));
}

TEST(Overlaps, TellWhereSameLineWins) {
  const std::string tokens = names + "%% s: (e ';'?)*; ";
  EXPECT_THAT(overlaps_in(tokens + R"(e: NAME | NAME %same-line "++" | "++" NAME;)"),
              ElementsAre("both: NAME |  | %same-line | ++"));
  EXPECT_THAT(overlaps_in(tokens + R"(e: NAME | NAME %same-line "++";)"), IsEmpty());
}

TEST(GreedyPatterns, GetAWarningWithAnExample) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {R"(%skip /\/\*(.|\n)*\*\//)", "it takes all of `/**/ x /**/` / to stop at the first"},
      {R"(%skip /;|\(\*[\s\S]*\*\)/)", "it takes all of `(**) x (**)`"},
      {R"(%skip /<!--.+-->/)", "it takes all of `<!--x--> x <!--x-->`"},
      {R"(%token S /".*"/)", R"(the pattern of S can swallow code: it takes all of `"" x ""`)"},
      {R"(%skip /--.*/ /--\[\[([^\]]|\][^\]])*\]\]/)",
       R"(`--[[]] x` / this %skip pattern would end after `--[[]]`, but the longest match wins / )"
       R"(start the first pattern with (?!--\[\[))"},
      {R"(%skip /#=(.|\n)*?=#/ /#.*/)", "start the first pattern with (?!#=)"},
  };
  for (const auto& [declaration, remark] : faults) {
    EXPECT_THAT(kit::lexer_remarks(names + declaration + " %% s: NAME;"),
                ElementsAre(HasSubstr(remark)));
  }
}

TEST(GreedyPatterns, AreNotSeenInOrdinaryOnes) {
  for (const char* declaration : {
           R"(%skip /\/\*(.|\n)*?\*\// /\/\/.*/)",
           R"(%skip /\/\*([^*]|\*+[^*\/])*\*+\// /#.*\n/ /\/\/(.|\\\n)*/)",
           R"(%skip /(?!--\[\[)--.*/ /--\[\[([^\]]|\][^\]])*\]\]/)",
           R"(%skip /--.*/ /--\[(=*)\[/ %until "]\1]")",
           R"(%skip /(#.*|\/\*([^*]|\*+[^*\/])*\*+\/|\\\n)+/ /;.*[^ ]/)",
           R"(%token S /"([^"\\]|\\.)*"/ Q /'([^']|'')*'/ LINE /=[^ ](.*[^ ])?/ DOC /\/\/\/.*/)",
           R"(%skip /\{/ %push c %mode c %skip /\}/ %pop /[^}]+/)",
       }) {
    EXPECT_THAT(kit::lexer_remarks(names + declaration + " %% s: NAME;"), IsEmpty()) << declaration;
  }
}

}  // namespace
}  // namespace takin::overlaps
