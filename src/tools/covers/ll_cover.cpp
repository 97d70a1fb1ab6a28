#include "tools/covers/ll_cover.h"

#include <fmt/core.h>

#include "tools/covers/draft_cover.h"
#include "tools/covers/lr_cover.h"

namespace takin::covers {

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
  std::set<SymbolId> wholes;
  for (const GoalId id : goals.ids()) {
    if (goals[id].is_whole) wholes.insert(names[id]);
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
  return {std::move(draft).finish(names[GoalId{0}]), k, std::move(lookaheads), std::move(wholes)};
}

namespace {

Meter meter_for(std::size_t k, const Effort& effort) {
  return {effort.budget(800'000'000), fmt::format("the LL({}) cover", k)};
}

void require_lr_by_rules(classes::Membership& membership, std::size_t k) {
  if (auto cell = membership.needed_precedence())
    throw Impossible("it needs precedence: " + cell->reason, cell->rules);
  require_lr(membership, k);
}

Steps steps_of(const Cover& cover, RuleId rule) {
  const Grammar& grammar = cover.grammar;
  Steps steps;
  auto marker = cover.markers[rule].begin();
  for (std::size_t at = 0;; ++at) {
    for (; marker != cover.markers[rule].end() && marker->position == at; ++marker)
      steps.push_back({Step::Kind::reduce, raw(marker->rule)});
    if (at == grammar[rule].rhs.size()) return steps;
    const SymbolId symbol = grammar[rule].rhs[at];
    steps.push_back(grammar.is_token(symbol)
                        ? Step{Step::Kind::shift, raw(symbol)}
                        : Step::call(id_at<ProcedureId>(raw(symbol) - grammar.tokens().size())));
  }
}

}  // namespace

LlCover to_ll_cover(const Grammar& grammar, std::size_t k, Selection selection,
                    const Effort& effort) {
  Meter meter = meter_for(k, effort);
  classes::Membership membership(grammar, meter);
  require_lr_by_rules(membership, k);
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

UnsimplifiedCover to_unsimplified_cover(const Grammar& grammar, std::size_t k,
                                        const Effort& effort) {
  Meter meter = meter_for(k, effort);
  classes::Membership membership(grammar, meter);
  require_lr_by_rules(membership, k);
  Strings strings;
  IdVector<GoalId, GoalKey> keys;
  Cover cover =
      assemble_goals(grammar, k, predict(grammar, k, strings, meter, &keys), strings).cover;
  return {std::move(cover), std::move(strings), std::move(keys)};
}

Procedures to_procedures(const LlCover& ll) {
  const Grammar& grammar = ll.cover.grammar;
  Procedures procedures;
  for (const SymbolId symbol : grammar.nonterminals()) {
    Procedure procedure{.name = procedures.empty() ? "all" : grammar[symbol].name,
                        .is_whole = ll.wholes.contains(symbol),
                        .otherwise = rejection()};
    for (const RuleId rule : grammar.rules_of(symbol)) {
      // The rule that derives nothing is taken on every token that no other rule begins with. Its
      // followers here are fewer than anywhere, and those who come next know them exactly.
      const bool is_nullable = std::ranges::all_of(
          grammar[rule].rhs, [&](SymbolId one) { return grammar.is_nullable(one); });
      if (grammar.rules_of(symbol).size() == 1 ||
          (is_nullable && procedure.other_lookaheads.empty())) {
        procedure.otherwise = steps_of(ll.cover, rule);
        procedure.other_lookaheads = ll.lookaheads[rule];
      } else {
        procedure.cases.push_back({ll.lookaheads[rule], steps_of(ll.cover, rule)});
      }
    }
    procedures.add(std::move(procedure));
  }
  return simplify(std::move(procedures));
}

}  // namespace takin::covers
