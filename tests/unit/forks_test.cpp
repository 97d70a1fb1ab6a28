// Forks and preferences in the runtime, against lists of all parses and against backtracking.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "analysis/ambiguity/all_parses.h"
#include "analysis/findings.h"
#include "grammar/words.h"
#include "kit/grammars.h"
#include "kit/runs.h"
#include "kit/texts.h"
#include "reference/earley.h"
#include "reference/sentences.h"
#include "tables/make_plan.h"
#include "tools/sampling/sampler.h"

namespace takin::forks {
namespace {

using reference::Parse;

constexpr const char* prefers_first = "%define parse.ambiguity first\n";

struct ForkingParser {
  explicit ForkingParser(const std::string& text)
      : specification(kit::read_specification(text)),
        table(analysis::choose_table(specification, {.effort = {.divisor = 1000}, .threads = 1})
                  .table),
        tables(specification,
               make_plan(specification.grammar, table, tables::DefaultReductions::most,
                         tables::OpenConflicts::fork)) {}

  Specification specification;
  lookahead::DecidedTable table;
  tables::RuntimeTables tables;
};

// The rules from the top down and from left to right.
Parse leftmost_derivation(const Grammar& grammar, const Parse& reductions) {
  std::vector<Parse> stack;
  for (const RuleId rule : reductions) {
    const auto children = std::ranges::count_if(
        grammar[rule].rhs, [&](SymbolId symbol) { return grammar.is_nonterminal(symbol); });
    Parse whole{rule};
    for (auto child = stack.end() - children; child != stack.end(); ++child)
      whole.insert(whole.end(), child->begin(), child->end());
    stack.erase(stack.end() - children, stack.end());
    stack.push_back(std::move(whole));
  }
  return stack.at(0);
}

struct Tally {
  std::size_t ambiguous = 0;
  std::size_t endless = 0;
  std::size_t with_deciders = 0;
};

void expect_right_parse(const ForkingParser& glr, const ForkingParser& first, bool has_precedence,
                        const Sentence& input, Tally& tally) {
  const Grammar& grammar = glr.specification.grammar;
  const ambiguity::AllParses all = ambiguity::all_parses(grammar, glr.table.automaton, input, 100);
  const kit::Run plain = kit::run(glr.tables, input);
  const kit::Run preferred = kit::run(first.tables, input);
  ASSERT_EQ(plain.is_sentence(), !all.parses.empty());
  ASSERT_EQ(preferred.is_sentence(), !all.parses.empty());
  if (all.parses.empty()) {
    if (has_precedence) return;  // Earley knows nothing of it.
    const reference::Mistake mistake = reference::first_mistake(grammar, input).value();
    ASSERT_EQ(plain.errors.at(0).position, mistake.position);
    ASSERT_EQ(plain.errors[0].expected, mistake.expected);
    return;
  }
  ASSERT_TRUE(reference::derives(grammar, plain.reductions(), input));
  ASSERT_TRUE(reference::derives(grammar, preferred.reductions(), input));
  ASSERT_EQ(plain.ambiguities > 0, all.parses.size() > 1);
  ASSERT_EQ(preferred.ambiguities, 0);
  tally.endless += all.has_more ? 1U : 0U;
  if (all.has_more) return;
  tally.ambiguous += all.parses.size() > 1 ? 1U : 0U;
  std::set<Parse> derivations;
  for (const auto& steps : all.parses)
    derivations.insert(leftmost_derivation(grammar, reduced_rules(steps)));
  ASSERT_EQ(leftmost_derivation(grammar, preferred.reductions()), *derivations.begin());
}

TEST(Forks, ReportEachAmbiguityOrTakeTheLeastDerivation) {
  Random random(151);
  Tally tally;
  for (std::size_t trial = 0; trial < kit::trials(400); ++trial) {
    const kit::GrammarShape shape{.tokens = 2 + trial % 2, .has_precedence = trial % 5 == 0};
    const std::string text =
        (trial % 4 == 1 ? kit::random_twin_grammar : kit::random_grammar)(random, shape);
    const ForkingParser glr("%glr-parser\n" + text);
    if (glr.tables->preferences.empty()) continue;
    const ForkingParser first(prefers_first + text);
    const Grammar& grammar = glr.specification.grammar;
    tally.with_deciders += glr.tables->deciders.states.empty() ? 0U : 1U;
    Sampler sampler(grammar, trial);
    for (std::size_t i = 0; i < 24; ++i) {
      Sentence input = sampler.sample(i / 2);
      if (i % 4 == 0) kit::damage(grammar, input, random);
      ASSERT_NO_FATAL_FAILURE(expect_right_parse(glr, first, shape.has_precedence, input, tally))
          << text << show_words(grammar, input);
    }
  }
  EXPECT_GE(tally.ambiguous, kit::quota(500));
  EXPECT_GE(tally.endless, kit::quota(100));
  EXPECT_GE(tally.with_deciders, kit::quota(10));
}

// A grammar with EBNF and no left recursion, which a backtracking parser can run as it is written.
// That tries the choices in order, so its first parse is the least.
class WrittenGrammar {
public:
  explicit WrittenGrammar(Random& random) : random_(random) {
    for (std::size_t rule = 0; rule < rules_.size(); ++rule) {
      rules_[rule] = {'|', {sequence(rule, 2), sequence(rule, 1)}};
    }
  }

  [[nodiscard]] std::string text() const {
    std::string all = "%%\n";
    for (std::size_t i = 0; i < rules_.size(); ++i) {
      all +=
          fmt::format("r{}: {} | {};\n", i, spell(rules_[i].parts[0]), spell(rules_[i].parts[1]));
    }
    return all;
  }

  // As kit::TextParser outlines a tree. Empty if there is none.
  [[nodiscard]] std::string first_parse(const std::string& input) const {
    std::string found;
    match({'0'}, input, "", [&](std::string_view rest, const std::string& outline) {
      if (rest.empty()) found = outline.substr(1);
      return rest.empty();
    });
    return found;
  }

private:
  // A letter is a token, a digit a rule, and a space a sequence. The rest are as in EBNF.
  struct Term {
    char kind;
    std::vector<Term> parts = {};
  };
  using Next = std::function<bool(std::string_view, const std::string&)>;

  // No rule and no round is empty, as the first term of a sequence never is.
  Term sequence(std::size_t rule, int depth) {
    Term all{' ', {term(rule, depth, false)}};
    for (std::size_t more = random_.below(3); more > 0; --more)
      all.parts.push_back(term(rule, depth, true));
    return all;
  }

  Term term(std::size_t rule, int depth, bool may_be_empty) {
    if (depth == 0 || random_.one_in(3)) {
      if (rule + 1 < rules_.size() && random_.one_in(2)) return {static_cast<char>('1' + rule)};
      return {random_.one_in(3) ? 'b' : 'a'};
    }
    const char kind = random_.pick(std::string_view(may_be_empty ? "|+?*?" : "|+"));
    Term made{kind, {sequence(rule, depth - 1)}};
    if (kind == '|') made.parts.push_back(sequence(rule, depth - 1));
    return made;
  }

  static std::string spell(const Term& term) {
    if (term.parts.empty())
      return fmt::format(fmt::runtime(term.kind >= 'a' ? "'{}'" : "r{}"), term.kind);
    std::vector<std::string> parts(term.parts.size());
    std::ranges::transform(term.parts, parts.begin(), spell);
    if (term.kind == ' ') return fmt::format("{}", fmt::join(parts, " "));
    return fmt::format("({}){}", fmt::join(parts, " | "), term.kind == '|' ? ' ' : term.kind);
  }

  bool match_all(std::span<const Term> terms, std::string_view input, const std::string& outline,
                 const Next& next) const {
    if (terms.empty()) return next(input, outline);
    return match(terms[0], input, outline, [&](std::string_view rest, const std::string& longer) {
      return match_all(terms.subspan(1), rest, longer, next);
    });
  }

  bool match(const Term& term, std::string_view input, const std::string& outline,
             const Next& next) const {
    const auto again = [&](std::string_view rest, const std::string& longer) {
      return match(term, rest, longer, next) || (term.kind == '+' && next(rest, longer));
    };
    switch (term.kind) {
      case 'a':
      case 'b':
        return input.starts_with(term.kind) && next(input.substr(1), outline + ' ' + term.kind);
      case ' ': return match_all(term.parts, input, outline, next);
      case '|':
        return match(term.parts[0], input, outline, next) ||
               match(term.parts[1], input, outline, next);
      case '?': return match(term.parts[0], input, outline, next) || next(input, outline);
      case '+': return match(term.parts[0], input, outline, again);
      case '*': return match(term.parts[0], input, outline, again) || next(input, outline);
      default:
        return match(rules_[static_cast<std::size_t>(term.kind - '0')], input,
                     outline + " (r" + term.kind,
                     [&](std::string_view rest, const std::string& longer) {
                       return next(rest, longer + ')');
                     });
    }
  }

  Random& random_;
  std::array<Term, 3> rules_;
};

TEST(Forks, PreferTheFirstChoicesOfEbnfAsWritten) {
  Random random(152);
  std::size_t compared = 0;
  for (std::size_t trial = 0; trial < kit::trials(150); ++trial) {
    const WrittenGrammar written(random);
    const kit::TextParser parser(std::string(prefers_first) + "%define lr.type lalr %skip / /\n" +
                                 written.text());
    Sampler sampler(parser.specification.grammar, trial);
    for (std::size_t i = 0; i < 12; ++i) {
      std::string input = show_words(parser.specification.grammar, sampler.sample(i));
      std::erase(input, ' ');
      if (input.size() > 14) continue;
      ASSERT_EQ(parser.outline(parser.parse(input).tree.root()), written.first_parse(input))
          << written.text() << input;
      ++compared;
    }
  }
  EXPECT_GE(compared, kit::quota(1000));
}

}  // namespace
}  // namespace takin::forks
