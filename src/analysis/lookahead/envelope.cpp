#include "analysis/lookahead/envelope.h"

#include <deque>
#include <set>

namespace takin::lookahead {

Envelope::Envelope(const StackGraph& graph, Precision precision, Budget& budget)
    : graph_(&graph),
      grammar_(&graph.grammar()),
      precision_(precision),
      budget_(&budget),
      reduced_rules_(grammar_->rules().size()) {
  make({none<StackId>, none<Vertex>, 0, 0});
}

StackId Envelope::make(Cell cell) {
  constexpr std::size_t bytes_per_cell = 160;  // With what is remembered of it.
  budget_->spend(1);
  budget_->note_memory(bytes_per_cell * cells_.size());
  return cells_.intern({&cell, 1}).id;
}

StackId Envelope::base(lr::StateId state) {
  return make({none<StackId>, StackGraph::vertex(state), 0, 0});
}

StackId Envelope::push(StackId stack, Vertex vertex) {
  const Cell old = cell(stack);
  if (!precision_.depth || !graph_->on_one_cycle(old.vertex, vertex)) {
    return make({stack, vertex, 0, 0});
  }
  if (old.is_flat != 0) return make({old.below, vertex, 1, (old.count + 1) % precision_.modulus});
  // What stands right on the base is the action that was taken, so it is always kept.
  if (old.below == none<StackId>) return make({stack, vertex, 0, 0});
  const std::uint32_t depth = old.count + (graph_->starts_rule(old.vertex, vertex) ? 1 : 0);
  return depth < *precision_.depth ? make({stack, vertex, 0, depth})
                                   : make({stack, vertex, 1, 1 % precision_.modulus});
}

void Envelope::pop_one(StackId stack, Stacks& results) {
  const Cell old = cell(stack);
  if (old.below != none<StackId> && old.is_flat == 0) return results.push_back(old.below);
  const std::uint32_t count = (old.count + precision_.modulus - 1) % precision_.modulus;
  for (const Vertex before : graph_->predecessors(old.vertex)) {
    if (old.is_flat == 0) {
      results.push_back(make({none<StackId>, before, 0, 0}));
    } else if (graph_->on_one_cycle(before, old.vertex)) {
      results.push_back(make({old.below, before, 1, count}));
      if (count == 0 && before == top(old.below)) results.push_back(old.below);
    }
  }
}

Stacks Envelope::pop(StackId stack, std::size_t count) {
  Stacks stacks{stack};
  for (Stacks lower; count > 0; --count, lower.clear()) {
    for (const StackId upper : stacks) pop_one(upper, lower);
    sort_unique(lower);
    std::swap(stacks, lower);
  }
  return stacks;
}

void Envelope::leave_interior(StackId inside, SymbolId symbol, Stacks& results) {
  for (const lr::Transition& exit : graph_->exits(top(inside))) {
    if (exit.symbol == symbol) results.push_back(push(inside, StackGraph::vertex(exit.target)));
  }
}

// The result is good until the next call.
const Stacks& Envelope::reduced(StackId stack, RuleId rule) {
  const auto [found, is_new] = reductions_.try_emplace(pair_key(raw(stack), raw(rule)));
  Stacks& results = found.value();
  if (!is_new) return results;
  reduced_rules_.insert(rule);
  const SymbolId lhs = (*grammar_)[rule].lhs;
  for (const StackId origin : pop(stack, graph_->steps(grammar_->last_item(rule)))) {
    if (graph_->is_interior(top(origin))) {
      leave_interior(origin, lhs, results);
    } else if (const lr::StateId target = graph_->state(top(origin)).target(lhs);
               target != none<lr::StateId>) {
      results.push_back(push(origin, StackGraph::vertex(target)));
    }
  }
  return results;
}

void Envelope::reduce(StackId stack, RuleId rule, Stacks& results) {
  const Stacks& found = reduced(stack, rule);
  budget_->spend(found.size());
  results.insert(results.end(), found.begin(), found.end());
}

// Makes the reductions that need no lookahead, so that tokens that play one role lead to one state.
void Envelope::settle(StackId stack, Stacks& results) {
  constexpr int most_in_a_row = 3;
  for (int i = 0; i < most_in_a_row; ++i) {
    const lr::State& state = graph_->state(top(stack));
    if (!state.shifts.empty() || !state.errors.empty() || state.reductions.size() != 1) break;
    const Stacks& found = reduced(stack, state.reductions.front().rule);
    if (found.size() != 1) break;
    stack = found.front();
  }
  results.push_back(stack);
}

void Envelope::shift(StackId stack, SymbolId token, Stacks& results) {
  if (token == end_token) return results.push_back(finished);
  settle(push(stack, StackGraph::vertex(graph_->state(top(stack)).target(token))), results);
}

// Calls `visit(stack, item)` for each item that takes `bracket` next and also holds its mate,
// backing out of any wrappers on the way.
template <class Visit>
void Envelope::for_each_mated_item(StackId stack, SymbolId bracket, Visit visit) {
  std::set<std::pair<StackId, SymbolId>> seen{{stack, bracket}};
  for (std::vector pending(seen.begin(), seen.end()); !pending.empty();) {
    const auto [from, symbol] = pending.back();
    pending.pop_back();
    const lr::StateId target = graph_->state(top(from)).target(symbol);
    if (target == none<lr::StateId>) continue;
    for (const ItemId moved : graph_->automaton()[target].kernel) {
      const ItemId item = previous(moved);
      if (graph_->mate(item) != none<ItemId>) {
        visit(from, item);
        continue;
      }
      for (const StackId origin : pop(from, graph_->steps(item))) {
        if (seen.emplace(origin, grammar_->lhs_of(item)).second) {
          pending.emplace_back(origin, grammar_->lhs_of(item));
        }
      }
    }
  }
}

void Envelope::skip_group(StackId stack, SymbolId opener, Stacks& results) {
  const SymbolId closer =
      std::ranges::find(graph_->brackets().pairs, opener, &BracketPair::opener)->closer;
  Stacks after;
  for_each_mated_item(stack, opener, [&](StackId outside, ItemId item) {
    const Vertex inside = graph_->interior_after(graph_->state_id(top(outside)), item);
    if (inside != none<Vertex>) leave_interior(push(outside, inside), closer, after);
  });
  for (const StackId result : after) settle(result, results);
}

void Envelope::shift_closer(StackId stack, SymbolId closer, std::vector<Closed>& results) {
  const Vertex target = StackGraph::vertex(graph_->state(top(stack)).target(closer));
  for_each_mated_item(stack, closer, [&](StackId inside, ItemId item) {
    const Vertex interior = graph_->interior(graph_->state_id(top(inside)));
    for (const StackId outside :
         pop(inside, graph_->steps(item) - graph_->steps(graph_->mate(item)))) {
      Stacks settled;
      settle(push(push(outside, interior), target), settled);
      results.emplace_back(graph_->state(top(outside)).core, settled.front());
    }
  });
}

std::vector<Envelope::Reached> Envelope::close(std::span<const StackId> stacks,
                                               const TokenSet& tokens) {
  std::vector<Reached> reached;
  tsl::robin_map<StackId, std::size_t> places;
  std::deque<std::size_t> pending;
  std::vector<bool> is_pending;
  const auto reach = [&](StackId stack, const TokenSet& before) {
    const auto [place, is_new] = places.try_emplace(stack, reached.size());
    if (is_new) {
      reached.push_back({stack, before});
      is_pending.push_back(false);
    }
    if ((is_new || reached[place->second].tokens.insert(before)) && !is_pending[place->second]) {
      is_pending[place->second] = true;
      pending.push_back(place->second);
    }
  };
  for (const StackId stack : stacks) {
    if (stack != finished) reach(stack, tokens);
  }
  TokenSet allowed;
  for (; !pending.empty() && !budget_->is_spent(); pending.pop_front()) {
    const std::size_t place = pending.front();
    is_pending[place] = false;
    const StackId stack = reached[place].stack;
    const lr::State& state = graph_->state(top(stack));
    for (const lr::Reduction& reduction : state.reductions) {
      allowed = reached[place].tokens;
      allowed.intersect(reduction.lookahead);
      for (const SymbolId token : state.errors) allowed.erase(token);
      if (allowed.empty()) continue;
      const Stacks& results = reduced(stack, reduction.rule);
      budget_->spend(results.size() + 1);
      for (const StackId result : results) reach(result, allowed);
    }
  }
  return reached;
}

}  // namespace takin::lookahead
