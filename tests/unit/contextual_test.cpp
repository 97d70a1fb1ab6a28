#include <fmt/core.h>
#include <gmock/gmock.h>

#include <regex>

#include "kit/grammars.h"
#include "kit/texts.h"
#include "reference/earley.h"
#include "tools/sampling/sampler.h"

namespace takin::runtime::detail {
namespace {

struct Spelling {
  char token;
  const char* pattern;
  std::array<const char*, 2> texts;
};

// Each overlaps with another, in length or at the same length.
constexpr std::array<Spelling, 4> spellings{{
    {'a', "<+", {"<", "<<"}},
    {'b', "<=?", {"<", "<="}},
    {'c', "=[<=]*;|=", {"=", "=<;"}},
    {'d', "[=;]<?", {";", "=<"}},
}};

std::string with_overlapping_tokens(const std::string& grammar, bool forks) {
  std::string text = forks ? "%define parse.ambiguity first\n" : "";
  text += "%define lex.contextual\n%skip / +/\n";
  for (const Spelling& one : spellings) {
    text += fmt::format("%token '{}' /{}/\n", one.token, one.pattern);
  }
  return text + grammar;
}

// The definition: the longest match among the tokens that Earley's recogniser can go on with. It
// stops where there is none.
Sentence lex_by_definition(const Grammar& grammar, const std::string& text) {
  static const std::array patterns{
      std::regex(spellings[0].pattern), std::regex(spellings[1].pattern),
      std::regex(spellings[2].pattern), std::regex(spellings[3].pattern)};
  Sentence tokens;
  for (std::size_t at = 0; (at = text.find_first_not_of(' ', at)) != std::string::npos;) {
    const std::set<SymbolId> allowed = reference::continuations(grammar, tokens).back();
    SymbolId best = none<SymbolId>;
    std::size_t length = 0;
    for (std::size_t i = 0; i < spellings.size(); ++i) {
      const SymbolId token = kit::sentence_from(grammar, {spellings[i].token})[0];
      for (std::size_t size = text.size() - at; size > length && allowed.contains(token); --size) {
        if (!std::regex_match(text.substr(at, size), patterns[i])) continue;
        best = token;
        length = size;
      }
    }
    tokens.push_back(best);
    if (best == none<SymbolId>) return tokens;
    at += length;
  }
  const bool is_whole = reference::continuations(grammar, tokens).back().contains(end_token);
  tokens.push_back(is_whole ? end_token : none<SymbolId>);
  return tokens;
}

std::string random_spelling(const Grammar& grammar, const Sentence& sentence, Random& random) {
  std::string text;
  for (const SymbolId token : sentence) {
    const auto* const spelling =
        std::ranges::find(spellings, grammar[token].word[0], &Spelling::token);
    if (spelling != spellings.end()) text += random.pick(spelling->texts);
    if (!random.one_in(4)) text += ' ';
  }
  return text;
}

struct ShiftedTokens : Sink {
  void shift(const Token& token, std::uint32_t /*state*/) { all.push_back(SymbolId{token.symbol}); }

  Sentence all;
};

TEST(ContextualLexer, TakesExactlyTheTokensThatCanComeNext) {
  Random random(161);
  std::map<std::string, std::size_t> accepted;
  for (std::size_t trial = 0; trial < kit::trials(400); ++trial) {
    const kit::GrammarShape shape{.tokens = 4};
    const std::string grammar_text =
        with_overlapping_tokens(trial % 2 == 0 ? kit::random_twin_grammar(random, shape)
                                               : kit::random_grammar(random, shape),
                                trial % 4 == 1);
    const Specification specification = kit::read_specification(grammar_text);
    const Grammar& grammar = specification.grammar;
    const std::optional<tables::ParserPlan> plan =
        kit::decided_plan(specification, {.divisor = 2000});
    if (!plan) continue;
    const tables::RuntimeTables tables(specification, *plan);
    Sampler sampler(grammar, trial);
    for (int round = 0; round < 8; ++round) {
      const std::string text = random_spelling(grammar, sampler.sample(8), random);
      SCOPED_TRACE(grammar_text + text);
      const Sentence expected = lex_by_definition(grammar, text);
      ShiftedTokens shifted;
      const Outcome outcome = parse_without_repairs(*tables, text, shifted).outcome;
      ASSERT_EQ(outcome == Outcome::accepted, expected.back() == end_token);
      ASSERT_EQ(find_errors(*tables, text).empty(), expected.back() == end_token);
      if (outcome != Outcome::accepted) continue;
      ASSERT_EQ(shifted.all, expected);
      ++accepted[plan->deciders.has_forks()         ? "forks"
                 : plan->deciders.decisions.empty() ? "neither"
                                                    : "deciders"];
    }
  }
  for (const char* kind : {"forks", "deciders", "neither"}) {
    EXPECT_GE(accepted[kind], kit::quota(20)) << kind;
  }
}

constexpr const char* slashes_grammar = R"(%define lex.contextual
%token NAME /[a-z]+/
%token REGEX /\/[^\/\n]+\//
%token STRING /'[^'\n]*'/
%skip /\s+/
%%
program: statement* ;
statement: quotient ';' | "if" '(' quotient ')' statement | error '!' ;
quotient: operand | quotient '/' operand ;
operand: NAME | REGEX | STRING | '(' quotient ')' ;)";

TEST(ContextualLexer, RepairsReadOnAsTheRepairedTextWouldBeRead) {
  const kit::TextParser parser(slashes_grammar);
  const Result result = parser.parse("if a) /'/; b / c / d; e f; /g/;");
  ASSERT_EQ(result.diagnostics.size(), 2);
  EXPECT_EQ(result.diagnostics[0].repair, "insert '('");
  EXPECT_EQ(result.diagnostics[1].position.column, 25);
  const std::string outline = parser.outline(result.tree.root());
  EXPECT_THAT(outline, testing::HasSubstr("REGEX'/'/'"));
  EXPECT_THAT(outline, testing::HasSubstr("NAME'c'"));
}

TEST(ContextualLexer, FollowsRecoveryByErrorRules) {
  const kit::TextParser parser(slashes_grammar);
  Lexer lexer(*parser.tables, "a b c ! /'/ / d / e;");
  Sink ignored;
  const Ending ending = parse_and_recover(*parser.tables, lexer, ignored, 9);
  EXPECT_EQ(ending.outcome, Outcome::accepted);
  EXPECT_EQ(ending.errors.size(), 1);
  EXPECT_THAT(lexer.faults.errors, testing::IsEmpty());
}

// Each `>` is contested, and a decider reads all of them before the parser moves.
TEST(ContextualLexer, IsLinearUnderALongScanAndOnADeepStack) {
  const kit::TextParser parser(R"(%define lex.contextual
%token TEXT /[^!]+!/
%%
s: a list 'x' | b list 'y' | ">>" TEXT ;
a: 'c' ; b: 'c' ;
list: '>' | '>' list ;)");
  EXPECT_TRUE(parser.parse("c" + std::string(kit::large(300'000), '>') + "y"));
}

}  // namespace
}  // namespace takin::runtime::detail
