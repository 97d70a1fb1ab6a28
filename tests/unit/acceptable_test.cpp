#include "tables/acceptable.h"

#include <gtest/gtest.h>

#include <set>

#include "kit/grammars.h"

namespace takin::tables {
namespace {

using PlanStacks = std::set<std::vector<StateId>>;

// Adds the stacks that shifting the token can leave. Returns false if the moves do not seem to end.
bool try_every_move(const Grammar& grammar, const ParserPlan& plan, std::vector<StateId> stack,
                    SymbolId token, Action action, int& moves_left, PlanStacks& results) {
  if (--moves_left < 0) return false;
  if (action.is(Action::Kind::decide)) {
    return std::ranges::all_of(plan.deciders.decisions[action.decision()].options, [&](Action one) {
      return try_every_move(grammar, plan, stack, token, one, moves_left, results);
    });
  }
  if (action.is(Action::Kind::shift)) {
    stack.push_back(action.target());
    results.insert(stack);
  }
  if (!action.is(Action::Kind::reduce)) return true;
  stack.resize(stack.size() - grammar[action.rule()].rhs.size());
  stack.push_back(plan.go(stack.back(), grammar[action.rule()].lhs));
  return try_every_move(grammar, plan, stack, token, plan.action(stack.back(), token), moves_left,
                        results);
}

TEST(AcceptableTokens, HoldOnEveryShortStackOfRandomGrammars) {
  Random random(1720);
  std::size_t answers_beyond_rows = 0;
  for (std::size_t trial = 0; trial < kit::trials(150); ++trial) {
    const std::string source =
        "%glr-parser\n" + kit::random_grammar(random, {4, 4, 3, 3, trial % 2 == 0});
    const Specification specification = kit::read_specification(source);
    const Grammar& grammar = specification.grammar;
    const std::optional<ParserPlan> plan = kit::decided_plan(specification, {.divisor = 2000});
    if (!plan) continue;
    const IdVector<StateId, Acceptable> sets = acceptable_tokens(grammar, *plan);
    PlanStacks stacks{{plan->starts[0].state}};
    for (int length = 0; length < 5 && stacks.size() < 200; ++length) {
      for (const std::vector<StateId>& stack : std::exchange(stacks, {})) {
        const Acceptable& claimed = sets[stack.back()];
        for (const SymbolId token : grammar.tokens()) {
          const Action action = plan->action(stack.back(), token);
          PlanStacks after;
          if (int moves = 100; !try_every_move(grammar, *plan, stack, token, action, moves, after))
            continue;
          ASSERT_TRUE(
              (after.empty() ? claimed.may_be_rejected : claimed.may_be_shifted).contains(token))
              << source;
          if (action.is(Action::Kind::reduce) &&
              claimed.may_be_rejected.contains(token) != claimed.may_be_shifted.contains(token))
            ++answers_beyond_rows;
          if (token != end_token) stacks.merge(after);
        }
      }
    }
  }
  EXPECT_GE(answers_beyond_rows, kit::quota(1000));
}

}  // namespace
}  // namespace takin::tables
