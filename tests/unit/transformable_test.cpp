// The k-transformable class and the d-graph against their definitions, on seeded random grammars.
#include "analysis/classes/transformable.h"

#include <gtest/gtest.h>

#include "kit/grammars.h"
#include "reference/classes.h"
#include "tools/covers/d_graph.h"
#include "tools/covers/ll_cover.h"

namespace takin {
namespace {

class Transformable : public testing::TestWithParam<std::size_t> {
protected:
  const std::size_t k = GetParam();
  Random random{k};

  std::string next_grammar() {
    return kit::random_grammar(random, {.tokens = 2 + random.below(2),
                                        .nonterminals = 2 + random.below(2),
                                        .most_alternatives = 2 + random.below(2)});
  }
};

TEST_P(Transformable, IsAsDefinedAndLiesBetweenLlAndExtendedPlr) {
  std::map<std::string, std::size_t> met;
  for (std::size_t trial = 0; trial < kit::trials(6000 / k); ++trial) {
    const std::string text = next_grammar();
    SCOPED_TRACE(text);
    const Grammar grammar = kit::grammar_from(text);
    Meter meter(Budget(1'000'000'000), "");
    classes::Membership membership(grammar, meter);
    if (membership.refute(classes::Class::lr, k)) continue;
    const bool holds = !classes::refute_transformable(grammar, k, meter);
    if (const std::optional<bool> expected = reference::is_transformable(grammar, k)) {
      ASSERT_EQ(holds, *expected);
      ++met[holds ? "yes" : "no"];
    }
    if (!holds && k > 1 && !membership.refute(classes::Class::lr, k - 1)) {
      ASSERT_TRUE(classes::refute_transformable(grammar, k - 1, meter));
    }
    if (!membership.refute(classes::Class::ll, k)) {
      ASSERT_TRUE(holds);
    } else if (holds) {
      ASSERT_NO_THROW(std::ignore = to_ll_cover(grammar, k, covers::Selection::by_context, {}));
    }
  }
  EXPECT_GE(met["yes"], kit::quota(500));
  EXPECT_GE(met["no"], kit::quota(5));
}

TEST_P(Transformable, TheDGraphHasEachInstanceOfItsRelationOnce) {
  for (std::size_t trial = 0; trial < kit::trials(300); ++trial) {
    const std::string text = next_grammar();
    const Grammar grammar = kit::grammar_from(text);
    std::vector<reference::Dependency> found;
    for (const auto& [item, follower, after] : covers::d_graph(grammar, k, {}))
      found.emplace_back(item, follower, after);
    std::ranges::sort(found);
    const std::set<reference::Dependency> expected = reference::d_relation(grammar, k);
    ASSERT_TRUE(std::ranges::equal(found, expected)) << text;
  }
}

INSTANTIATE_TEST_SUITE_P(, Transformable, testing::Values(1, 2));

}  // namespace
}  // namespace takin
