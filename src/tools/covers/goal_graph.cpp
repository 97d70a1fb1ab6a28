#include "tools/covers/goal_graph.h"

#include <map>

#include "base/digraph.h"

namespace takin::covers {

GoalGraph::GoalGraph(const Tools& tools, SymbolId goal, const StringSet& followers,
                     std::span<const SymbolId> stack, SymbolId needed)
    : tools_(&tools), stack_size_(stack.size()), source_count_(followers.size()) {
  for (const StringId follower : followers) vertex_at(0, goal, follower);
  for (VertexId vertex{0}; raw(vertex) < vertices_.size(); vertex = next(vertex)) {
    for (const RuleId rule : tools.grammar.rules_of(places_[vertices_[vertex].place].symbol)) {
      follow_rule(vertex, rule, stack, needed);
    }
  }
}

VertexId GoalGraph::vertex_at(std::size_t offset, SymbolId symbol, StringId follower) {
  const auto [place, is_new_place] = place_numbers_.try_emplace(
      pair_key(static_cast<std::uint32_t>(offset), raw(symbol)), id_at<PlaceId>(places_.size()));
  if (is_new_place) {
    places_.add({offset, symbol});
    members_.add({});
  }
  const auto [vertex, is_new] = vertex_numbers_.try_emplace(
      pair_key(raw(place->second), raw(follower)), id_at<VertexId>(vertices_.size()));
  if (is_new) {
    members_[place->second].push_back(vertices_.add({place->second, follower}));
    parents_.add(none<VertexId>);
    tools_->meter.spend(60);
  }
  return vertex->second;
}

void GoalGraph::follow_rule(VertexId from, RuleId rule, std::span<const SymbolId> stack,
                            SymbolId needed) {
  const Grammar& grammar = tools_->grammar;
  Strings& strings = tools_->strings;
  const StringId follower = vertices_[from].follower;
  const auto for_each_lookahead = [&](ItemId item, auto visit) {
    tools_->meter.spend(12 * tools_->first.of_rest(item).size());
    for (const StringId head : tools_->first.of_rest(item)) {
      const StringId whole = strings.join(head, follower, tools_->k);
      if (needed == none<SymbolId> || strings[whole].back() == needed) visit(whole);
    }
  };
  std::size_t offset = places_[vertices_[from].place].offset;
  for (ItemId item = grammar.first_item(rule);; item = next(item), ++offset) {
    const SymbolId symbol = grammar.after_dot(item);
    tools_->meter.spend(1);
    if (grammar.is_nonterminal(symbol)) {
      for_each_lookahead(next(item), [&](StringId string) {
        const VertexId to = vertex_at(offset, symbol, string);
        // An A that one of R follows is the whole goal, and no part of it.
        if (raw(to) < source_count_) return;
        edges_.push_back({from, item, to});
        if (parents_[to] == none<VertexId>) parents_[to] = from;
      });
    } else if (offset == stack.size()) {
      for_each_lookahead(item, [&](StringId string) { exits_.push_back({from, item, string}); });
    }
    if (offset == stack.size() || symbol != stack[offset]) return;
  }
}

StringSet GoalGraph::followers_at(PlaceId place) const {
  StringSet followers;
  for (const VertexId vertex : members_[place]) followers.push_back(vertices_[vertex].follower);
  sort_unique(followers);
  return followers;
}

LookaheadId GoalGraph::number_of(const Exit& exit) const {
  return id_at<LookaheadId>(static_cast<std::size_t>(
      std::ranges::lower_bound(lookaheads_, exit.lookahead) - lookaheads_.begin()));
}

void GoalGraph::restrict_to(const StringSet& lookaheads) {
  lookaheads_ = lookaheads;
  std::erase_if(exits_, [&](const Exit& exit) { return !contains(lookaheads, exit.lookahead); });
  std::vector<std::pair<VertexId, VertexId>> pairs;
  pairs.reserve(edges_.size());
  for (const Edge& edge : edges_) pairs.emplace_back(edge.from, edge.to);
  successors_ = Rows<VertexId, VertexId>::grouped(vertices_.size(), pairs);
  for (auto& [from, to] : pairs) std::swap(from, to);
  predecessors_ = Rows<VertexId, VertexId>::grouped(vertices_.size(), pairs);
  tools_->meter.spend((edges_.size() + 4 * vertices_.size()) * (1 + lookaheads.size() / 64));
  reachable_.resize(vertices_.size(), Lookaheads(lookaheads.size()));
  for (const Exit& exit : exits_) reachable_[exit.from].insert(number_of(exit));
  close_over(successors_, reachable_);
}

IdVector<VertexId, IdSet<PlaceId>> GoalGraph::unavoidable_places() const {
  // Start from the places of one path, and drop those that another avoids.
  IdVector<VertexId, IdSet<PlaceId>> passed;
  for (const VertexId vertex : vertices_.ids()) {
    const VertexId parent = parents_[vertex];
    passed.add(parent == none<VertexId> ? IdSet<PlaceId>(places_.size()) : passed[parent]);
    passed[vertex].insert(vertices_[vertex].place);
  }
  for (bool shrinks = true; std::exchange(shrinks, false);) {
    tools_->meter.spend(edges_.size() * (4 + places_.size() / 32));
    for (const Edge& edge : edges_) {
      IdSet<PlaceId>& places = passed[edge.to];
      const std::size_t before = places.size();
      places.intersect(passed[edge.from]);
      places.insert(vertices_[edge.to].place);
      shrinks = shrinks || places.size() < before;
    }
  }
  return passed;
}

IdVector<LookaheadId, std::vector<PlaceId>> GoalGraph::dominators() const {
  const IdVector<VertexId, IdSet<PlaceId>> passed = unavoidable_places();
  IdVector<LookaheadId, std::vector<PlaceId>> lists(lookaheads_.size());
  Lookaheads seen(lookaheads_.size());
  for (const Exit& exit : exits_) {
    std::vector<PlaceId>& list = lists[number_of(exit)];
    if (seen.insert(number_of(exit))) {
      for (VertexId vertex = exit.from; vertex != none<VertexId>; vertex = parents_[vertex]) {
        std::erase(list, vertices_[vertex].place);
        list.insert(list.begin(), vertices_[vertex].place);
      }
      std::erase(list, root);
    }
    std::erase_if(list, [&](PlaceId place) { return !passed[exit.from].contains(place); });
  }
  return lists;
}

StringSet GoalGraph::followers_at(PlaceId place, const Lookaheads& lookaheads) const {
  StringSet followers;
  for (const VertexId vertex : members_[place]) {
    if (reachable_[vertex].meets(lookaheads)) followers.push_back(vertices_[vertex].follower);
  }
  sort_unique(followers);
  return followers;
}

GoalGraph::Vertices GoalGraph::search(std::vector<VertexId> pending,
                                      const Rows<VertexId, VertexId>& edges,
                                      const Vertices& allowed, const Vertices& stops) const {
  Vertices reached(vertices_.size());
  while (!pending.empty()) {
    const VertexId vertex = pending.back();
    pending.pop_back();
    tools_->meter.spend(1);
    if (!allowed.contains(vertex) || !reached.insert(vertex) || stops.contains(vertex)) continue;
    pending.insert(pending.end(), edges[vertex].begin(), edges[vertex].end());
  }
  return reached;
}

StringSet GoalGraph::cut(PlaceId place, const Lookaheads& lookaheads) const {
  const Vertices nowhere(vertices_.size());
  Vertices live = nowhere;
  Vertices here = nowhere;
  tools_->meter.spend(2 * vertices_.size() + exits_.size());
  for (const VertexId vertex : vertices_.ids()) {
    if (reachable_[vertex].meets(lookaheads)) live.insert(vertex);
  }
  for (const VertexId vertex : members_[place]) here.insert(vertex);

  const IdRange<VertexId> sources(0, source_count_);
  Vertices outermost = search({sources.begin(), sources.end()}, successors_, live, here);
  outermost.intersect(here);
  // A follower that some path has on its outermost B cannot be inside another's.
  Vertices outer = search({outermost.begin(), outermost.end()}, predecessors_, live, nowhere);
  outer.intersect(here);

  std::vector<VertexId> ends;
  for (const Exit& exit : exits_) {
    if (lookaheads.contains(number_of(exit))) ends.push_back(exit.from);
  }
  outer.intersect(search(std::move(ends), predecessors_, live, outer));
  StringSet followers;
  for (const VertexId vertex : outer) followers.push_back(vertices_[vertex].follower);
  sort_unique(followers);
  return followers;
}

std::vector<RuleId> GoalGraph::repeating_rules(LookaheadId lookahead) const {
  const Grammar& grammar = tools_->grammar;
  std::vector<std::vector<std::pair<ItemId, StringId>>> items(stack_size_ + 1);
  const auto note = [&](VertexId from, ItemId item) {
    for (std::size_t dot = grammar.dot_of(item); dot > 0; --dot, item = previous(item)) {
      items[places_[vertices_[from].place].offset + dot].emplace_back(item,
                                                                      vertices_[from].follower);
    }
  };
  tools_->meter.spend(edges_.size() + exits_.size());
  for (const Edge& edge : edges_) {
    if (reachable_[edge.to].contains(lookahead)) note(edge.from, edge.item);
  }
  for (const Exit& exit : exits_) {
    if (exit.lookahead == lookaheads_[raw(lookahead)]) note(exit.from, exit.item);
  }
  std::vector<RuleId> rules;
  for (auto at = items.begin() + 1; at < items.end() && rules.empty(); ++at) {
    sort_unique(*at);
    if (std::find(items.begin() + 1, at, *at) == at) continue;
    for (const auto& pair : *at) rules.push_back(grammar.rule_of(pair.first));
  }
  sort_unique(rules);
  return rules;
}

}  // namespace takin::covers
