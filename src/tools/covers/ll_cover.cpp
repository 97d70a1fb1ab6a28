#include "tools/covers/ll_cover.h"

#include <fmt/core.h>

#include "tools/covers/draft_cover.h"
#include "tools/covers/lr_cover.h"

namespace takin::covers {
namespace {

LlCover assemble_goals(const Grammar& grammar, std::size_t k, const IdVector<GoalId, Goal>& goals,
                       const Strings& strings) {
  DraftCover draft(grammar);
  IdVector<GoalId, SymbolId> names;
  IdSet<SymbolId> named(grammar.symbols().size());
  for (const Goal& goal : goals) {
    const std::string stem = grammar[goal.symbol].name + (goal.is_whole ? "" : "_rest");
    names.add(goal.is_whole && named.insert(goal.symbol)
                  ? draft.keep(goal.symbol)
                  : draft.add_nonterminal(goal.symbol, stem));
  }
  IdVector<RuleId, std::vector<Sentence>> lookaheads(1);
  for (const GoalId id : goals.ids()) {
    for (const Alternative& alternative : goals[id].alternatives) {
      Rule rule{names[id], {}};
      std::vector<Marker> markers;
      for (const auto [kind, number] : alternative.elements) {
        if (kind == Element::Kind::marker) {
          markers.push_back({rule.rhs.size(), RuleId{number}});
        } else {
          rule.rhs.push_back(kind == Element::Kind::token ? SymbolId{number}
                                                          : names[GoalId{number}]);
        }
      }
      draft.add_rule(std::move(rule), std::move(markers));
      std::vector<Sentence>& selecting = lookaheads[lookaheads.add({})];
      for (const StringId string : alternative.lookaheads) selecting.push_back(strings[string]);
      std::ranges::sort(selecting);
    }
  }
  return {std::move(draft).finish(names[GoalId{0}]), k, std::move(lookaheads)};
}

}  // namespace

LlCover to_ll_cover(const Grammar& grammar, std::size_t k, Selection selection,
                    const Effort& effort) {
  constexpr std::int64_t steps = 800'000'000;
  Meter meter(effort.budget(steps), fmt::format("the LL({}) cover", k));
  classes::Membership membership(grammar, meter);
  if (auto cell = membership.needed_precedence()) {
    throw Impossible("it needs precedence, which a top-down parser cannot apply: " + cell->reason,
                     cell->rules, "write a nonterminal for each level: sum: sum '+' term | term");
  }
  require_lr(membership, k);
  Strings& strings = membership.strings();
  LlCover result = assemble_goals(
      grammar, k, tidy(predict(grammar, k, strings, meter), selection, meter), strings);
  if (classes::Membership(result.cover.grammar, meter).refute(classes::Class::ll, k)) {
    throw LimitExceeded(fmt::format("the cover came out not LL({}), which is a fault of takin", k));
  }
  return result;
}

LlCover to_ll_cover_within(const Grammar& grammar, std::size_t k, Selection selection,
                           const Effort& effort) {
  try {
    return to_ll_cover(grammar, k, selection, effort);
  } catch (const LimitExceeded&) {
    // A cover for fewer tokens is LL(k) too, and far less work.
    for (std::size_t fewer = 1; fewer < k; ++fewer) {
      try {
        return to_ll_cover(grammar, fewer, selection, effort);
      } catch (const Impossible&) {
        continue;
      } catch (const LimitExceeded&) {
        break;
      }
    }
    throw;
  }
}

}  // namespace takin::covers
