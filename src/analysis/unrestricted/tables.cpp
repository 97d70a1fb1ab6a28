#include "analysis/unrestricted/tables.h"

namespace takin::unrestricted {
namespace {

// The upper bound that takes no work.
ItemSets everything(const Grammar& grammar, const Collection& collection) {
  TokenSet all = grammar.no_tokens();
  for (const SymbolId token : grammar.tokens()) {
    if (token != error_token && token != undefined_token) all.insert(token);
  }
  if (grammar.is_written(error_token)) all.insert(error_token);
  ItemSets sets(grammar, collection);
  for (const PlacedId id : sets.first.ids()) {
    sets.live.insert(id);
    if (!sets.first[id].words().empty()) sets.first[id] = all;
  }
  return sets;
}

// Whether a sharper upper bound could give a parser, or one that precedence misleads less.
bool has_contested_cells(const Grammar& grammar, const Bounds& bounds) {
  const lr::Table table = make_table(grammar, bounds.collection, bounds.upper, Method::lalr);
  return !table.conflicts.empty() || !table.precedence_use.empty();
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

Bounds find_bounds(const Grammar& grammar, DeadEnds dead_ends, const Effort& effort) {
  Collection collection(grammar);
  // The second term is for the part of the grammar that any LR table pays for.
  const auto steps = static_cast<std::int64_t>(4'000'000 + 50 * collection.placed_count());
  const std::size_t deepest = 6 * static_cast<std::size_t>(std::max(effort.level, 1));
  ItemSets most = everything(grammar, collection);
  ItemSets least(grammar, collection);
  Bounds bounds{std::move(collection), std::move(most), std::move(least)};

  // Only the upper bound gives a parser, so its first attempts may take longer.
  Budget first_budget = effort.budget(10 * steps);
  Budget upper_budget = effort.budget(steps);
  Budget lower_budget = effort.budget(steps);
  bool sharpens = true;
  for (std::size_t depth = 0; depth <= deepest && !bounds.is_exact(); ++depth) {
    if (sharpens) {
      Budget& budget = depth == 0 || (depth == 1 && has_contested_cells(grammar, bounds))
                           ? first_budget
                           : upper_budget;
      const auto upper = upper_bound(grammar, bounds.collection, depth, dead_ends, budget);
      sharpens = upper.has_value();
      // No effort allows more memory.
      bounds.is_final = !sharpens && budget.left() > 0;
      if (upper) bounds.upper.intersect(*upper);
    }
    if (!lower_budget.is_spent()) {
      bounds.lower.insert(
          lower_bound(grammar, bounds.collection, 2 * depth + 2, dead_ends, lower_budget));
    } else if (!sharpens) {
      break;
    }
  }
  if (effort.level == Effort::highest_level) bounds.is_final = true;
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
