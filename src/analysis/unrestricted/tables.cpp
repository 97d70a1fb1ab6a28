#include "analysis/unrestricted/tables.h"

namespace takin::unrestricted {
namespace {

// The upper bound that takes no work.
ItemSets everything(const Grammar& grammar, const Collection& collection) {
  TokenSet all = grammar.no_tokens();
  for (const SymbolId token : grammar.tokens()) {
    if (token != error_token && token != undefined_token) all.insert(token);
  }
  ItemSets sets{IdSet<PlacedId>(collection.placed_count()),
                IdVector<PlacedId, TokenSet>(collection.placed_count(), all)};
  for (const PlacedId id : sets.first.ids()) sets.live.insert(id);
  return sets;
}

// Moves the pruned transitions of `state` to dead ends, or drops them if no reduction needs them.
void prune(const Grammar& grammar, const IdSet<SymbolId>& live, lr::StateId id,
           std::map<SymbolId, lr::StateId>& dead_ends, lr::Automaton& automaton) {
  lr::State state = std::move(automaton[id]);
  const auto go = [&](lr::Transition move) {
    if (live.contains(move.symbol)) return move;
    const auto [found, is_new] =
        dead_ends.try_emplace(move.symbol, id_at<lr::StateId>(automaton.size()));
    if (is_new) {
      lr::State dead;
      dead.core = move.target;
      dead.kernel = move.target == id ? state.kernel : automaton[move.target].kernel;
      automaton.add(std::move(dead));
    }
    return lr::Transition{move.symbol, found->second};
  };
  for (const lr::Transition& shift : state.shifts) {
    if (!grammar.rules_of(shift.symbol).empty()) state.token_gotos.push_back(go(shift));
  }
  for (lr::Transition& move : state.gotos) move = go(move);
  std::erase_if(state.shifts,
                [&](const lr::Transition& shift) { return !live.contains(shift.symbol); });
  automaton[id] = std::move(state);
}

}  // namespace

bool Bounds::is_exact(const Grammar& grammar) const {
  for (const lr::StateId state : collection.states()) {
    for (const ItemId item : collection.items(state)) {
      const PlacedId id = collection.placed(state, item);
      if (upper.live.contains(id) != lower.live.contains(id)) return false;
      if (grammar.after_dot(item) == none<SymbolId> && upper.first[id] != lower.first[id])
        return false;
    }
  }
  return true;
}

Bounds find_bounds(const Grammar& grammar, DeadEnds dead_ends, const Effort& effort) {
  constexpr std::int64_t steps = 4'000'000;
  const std::size_t deepest = 6 * static_cast<std::size_t>(std::max(effort.level, 1));
  Bounds bounds{Collection(grammar), {}, {}};
  bounds.upper = everything(grammar, bounds.collection);
  bounds.lower = bounds.upper;
  bounds.lower.live.clear();
  for (TokenSet& first : bounds.lower.first) first.clear();

  // Only the upper bound gives a parser, so its first attempt may take longer.
  Budget first_budget = effort.budget(10 * steps);
  Budget upper_budget = effort.budget(steps);
  Budget lower_budget = effort.budget(steps);
  for (std::size_t depth = 1; depth <= deepest && !bounds.is_exact(grammar); ++depth) {
    if (const auto upper = upper_bound(grammar, bounds.collection, depth, dead_ends,
                                       depth == 1 ? first_budget : upper_budget)) {
      bounds.upper.live.intersect(upper->live);
      for (const PlacedId id : upper->first.ids())
        bounds.upper.first[id].intersect(upper->first[id]);
    }
    const ItemSets lower =
        lower_bound(grammar, bounds.collection, 2 * depth + 2, dead_ends, lower_budget);
    bounds.lower.live.insert(lower.live);
    for (const PlacedId id : lower.first.ids()) bounds.lower.first[id].insert(lower.first[id]);
    if (upper_budget.is_spent() && lower_budget.is_spent()) break;
  }
  return bounds;
}

std::map<std::vector<SymbolId>, TokenSet> follow_sets(const Grammar& grammar,
                                                      const Collection& collection,
                                                      const ItemSets& sets) {
  std::map<std::vector<SymbolId>, TokenSet> follow;
  for (const RuleId rule : IdRange<RuleId>(1, grammar.rules().size())) {
    follow.try_emplace(grammar[rule].left_side(), grammar.no_tokens());
  }
  for (const lr::StateId state : collection.states()) {
    for (const lr::Reduction& reduction : collection.automaton()[state].reductions) {
      follow.at(grammar[reduction.rule].left_side())
          .insert(sets.first[collection.placed(state, grammar.last_item(reduction.rule))]);
    }
  }
  return follow;
}

lr::Table make_table(const Grammar& grammar, const Collection& collection, const ItemSets& sets,
                     Method method) {
  const auto follow = follow_sets(grammar, collection, sets);
  lr::Automaton automaton = collection.automaton();
  automaton[id_at<lr::StateId>(automaton.size() - 1)].reductions.front().lookahead =
      grammar.no_tokens();
  std::map<SymbolId, lr::StateId> dead_ends;
  for (const lr::StateId state : collection.states()) {
    for (lr::Reduction& reduction : automaton[state].reductions) {
      reduction.lookahead =
          method == Method::slr
              ? follow.at(grammar[reduction.rule].left_side())
              : sets.first[collection.placed(state, grammar.last_item(reduction.rule))];
    }
    IdSet<SymbolId> live(grammar.symbols().size());
    for (const ItemId item : collection.items(state)) {
      if (grammar.after_dot(item) != none<SymbolId> &&
          (method == Method::slr || sets.live.contains(collection.placed(state, item)))) {
        live.insert(grammar.after_dot(item));
      }
    }
    prune(grammar, live, state, dead_ends, automaton);
  }
  return lr::resolve(grammar, std::move(automaton), true);
}

}  // namespace takin::unrestricted
