// Class tests and covers against their definitions, on seeded random grammars.
#include <gtest/gtest.h>

#include "analysis/lr/construction.h"
#include "kit/grammars.h"
#include "kit/runs.h"
#include "reference/classes.h"
#include "reference/sentences.h"
#include "tables/make_plan.h"
#include "tools/covers/ll_cover.h"
#include "tools/covers/lr_cover.h"

namespace takin {
namespace {

using classes::Class;
using Language = std::map<Sentence, std::set<reference::Parse>>;

constexpr std::size_t compared_length = 5;

// The markers of a parse tree, from left to right.
reference::Parse markers_of(const covers::Cover& cover, const reference::Parse& parse) {
  std::vector<reference::Parse> subtrees;
  for (const RuleId rule : parse) {
    const std::vector<SymbolId>& rhs = cover.grammar[rule].rhs;
    reference::Parse whole;
    for (std::size_t at = rhs.size() + 1; at-- > 0;) {
      reference::Parse here;
      for (const auto& [position, original] : cover.markers[rule]) {
        if (position == at) here.push_back(original);
      }
      whole.insert(whole.begin(), here.begin(), here.end());
      if (at == 0 || cover.grammar.is_token(rhs[at - 1])) continue;
      whole.insert(whole.begin(), subtrees.back().begin(), subtrees.back().end());
      subtrees.pop_back();
    }
    subtrees.push_back(whole);
  }
  return subtrees.back();
}

void expect_same_parses(const Language& original, const covers::Cover& cover) {
  Language mapped;
  for (const auto& [sentence, parses] :
       reference::short_sentences(cover.grammar, compared_length)) {
    EXPECT_EQ(parses.size(), 1);
    mapped[sentence] = {markers_of(cover, *parses.begin())};
  }
  EXPECT_EQ(mapped, original);
}

// A third have crossed contexts, without which few are LR(k) and not LALR(k).
std::string grammar_for_covers(Random& random) {
  const kit::GrammarShape shape{.tokens = 2 + random.below(3),
                                .nonterminals = 2 + random.below(3),
                                .most_alternatives = 2 + random.below(2)};
  if (!random.one_in(3)) return random_grammar(random, shape);
  std::string text = "%%\ns: ";
  const auto piece = [&] {
    return random.pick(std::array{"", "'a' ", "'b' ", "'c' ", "z ", "'a' 'b' "});
  };
  const std::array before{std::string(piece()) + "'f' ", std::string(piece()) + "'g' "};
  const std::array after{std::string(piece()) + piece(), std::string(piece()) + piece()};
  for (std::size_t i = 0; i < 4; ++i)
    text += before[i / 2] + (i % 3 == 0 ? "x " : "y ") + after[i % 2] + '|';
  text.back() = ';';
  const std::string shared = std::string(piece()) + "'c' ";
  return text + "\nx: " + shared + (random.one_in(2) ? "| 'd' x" : "") + ";\ny: " + shared +
         (random.one_in(2) ? "| 'd' y" : "") + ";\nz: 'e' | " + piece() +
         (random.one_in(3) ? "s 'f'" : "") + ";\n";
}

class Covers : public testing::TestWithParam<std::size_t> {
protected:
  const std::size_t k = GetParam();

  // Calls `check(grammar, classes)` on seeded grammars.
  template <class Check>
  void for_grammars(std::size_t count, Check check) const {
    Random random(k);
    for (std::size_t trial = 0; trial < kit::trials(count / k); ++trial) {
      const std::string text = grammar_for_covers(random);
      SCOPED_TRACE(text);
      const Grammar grammar = kit::grammar_from(text);
      check(grammar, reference::classes_of(grammar, k));
      if (HasFailure()) return;
    }
  }
};

TEST_P(Covers, ClassesAreAsDefined) {
  std::set<std::string> told_apart;
  for_grammars(2700, [&](const Grammar& grammar, const reference::Classes& expected) {
    Meter meter(Budget(1'000'000'000), "");
    classes::Membership membership(grammar, meter);
    for (const auto& [kind, holds] : {std::pair(Class::slr, expected.slr),
                                      {Class::lalr, expected.lalr},
                                      {Class::lr, expected.lr},
                                      {Class::ll, expected.ll},
                                      {Class::plr, expected.plr}}) {
      EXPECT_EQ(!membership.refute(kind, k), holds) << name_of(kind, k);
      if (expected.lr) told_apart.insert(name_of(kind, k) + (holds ? "" : " fails"));
    }
  });
  EXPECT_GE(told_apart.size(), kit::quota(9));
}

TEST_P(Covers, LrCoversAreInTheirClassAndParseAlike) {
  std::size_t grown = 0;
  for_grammars(1800, [&](const Grammar& grammar, const reference::Classes& original) {
    if (!original.lr) {
      EXPECT_THROW(std::ignore = covers::to_lr_cover(grammar, Class::lalr, k, {}),
                   covers::Impossible);
      return;
    }
    const Language language = reference::short_sentences(grammar, compared_length);
    for (const Class target : {Class::slr, Class::lalr}) {
      const covers::Cover cover = covers::to_lr_cover(grammar, target, k, {});
      const bool has_grown = cover.grammar.rules().size() > grammar.rules().size();
      EXPECT_EQ(has_grown, !(target == Class::slr ? original.slr : original.lalr));
      if (!has_grown) continue;
      ++grown;
      const reference::Classes found = reference::classes_of(cover.grammar, k);
      EXPECT_TRUE(target == Class::slr ? found.slr : found.lalr);
      expect_same_parses(language, cover);
    }
    const covers::Cover coloured = covers::to_coloured(grammar, k, {});
    EXPECT_EQ(coloured.grammar.rules().size() - 1, original.coloured_rules);
    if (original.slr || original.coloured_rules > 60) return;
    EXPECT_TRUE(reference::classes_of(coloured.grammar, k).slr);
    expect_same_parses(language, coloured);
  });
  EXPECT_GE(grown, kit::quota(10));
}

TEST_P(Covers, LlCoversAreLlAndParseAlike) {
  std::size_t beyond_plr = 0;
  for_grammars(2700, [&](const Grammar& grammar, const reference::Classes& original) {
    if (!original.lr) return;
    try {
      const auto cover = to_ll_cover(grammar, k, covers::Selection::by_context, {}).cover;
      EXPECT_TRUE(reference::classes_of(cover.grammar, k).ll);
      expect_same_parses(reference::short_sentences(grammar, compared_length), cover);
      beyond_plr += original.plr ? 0 : 1;
    } catch (const covers::Impossible& reason) {
      EXPECT_FALSE(original.plr);
      EXPECT_FALSE(reason.rules.empty());
    }
  });
  EXPECT_GE(beyond_plr, kit::quota(2));
}

INSTANTIATE_TEST_SUITE_P(, Covers, testing::Values(1, 2, 3));

// The cover's own table, with precedence, must take the moves of the original's canonical one.
TEST(CoversWithPrecedence, ActAsTheCanonicalParser) {
  Random random(5);
  std::size_t grown = 0;
  const auto plan_of = [](const Grammar& grammar, lr::Construction construction) {
    lr::Table table = lr::resolve(grammar, lr::construct(grammar, construction));
    return std::pair(table.conflicts.empty(),
                     tables::make_plan(grammar, {std::move(table.automaton)},
                                       tables::DefaultReductions::accepting));
  };
  for (std::size_t trial = 0; trial < kit::trials(4000); ++trial) {
    const std::string text = kit::random_grammar(random, {.has_precedence = true});
    SCOPED_TRACE(text);
    const Grammar grammar = kit::grammar_from(text);
    const auto [is_lr1, canonical] = plan_of(grammar, lr::Construction::canonical_lr1);
    if (!is_lr1) continue;
    const bool is_slr = trial % 2 == 0;
    std::optional<covers::Cover> cover;
    try {
      cover = covers::to_lr_cover(grammar, is_slr ? Class::slr : Class::lalr, 1, {});
    } catch (const covers::Impossible& reason) {
      EXPECT_TRUE(std::string(reason.what()).starts_with("its precedence")) << reason.what();
      continue;
    }
    grown += cover->grammar.rules().size() > grammar.rules().size() ? 1U : 0U;
    const auto [is_clean, weak] =
        plan_of(cover->grammar, is_slr ? lr::Construction::slr : lr::Construction::lalr);
    ASSERT_TRUE(is_clean);
    const tables::RuntimeTables original(grammar, canonical);
    const tables::RuntimeTables covering(cover->grammar, weak);
    for (const Sentence& input : reference::all_strings(grammar, 4)) {
      const kit::Run expected = kit::run(original, input);
      const kit::Run found = kit::run(covering, input);
      ASSERT_EQ(found.is_sentence(), expected.is_sentence());
      if (!found.is_sentence()) continue;
      ASSERT_EQ(markers_of(*cover, found.reductions()), expected.reductions());
    }
  }
  EXPECT_GE(grown, kit::quota(20));
}

}  // namespace
}  // namespace takin
