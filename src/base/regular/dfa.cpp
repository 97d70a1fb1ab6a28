#include "base/regular/dfa.h"

#include "base/digraph.h"

namespace takin::regular {

StateId State::after(Letter letter) const {
  const auto found = std::ranges::lower_bound(edges, letter, {}, &Edge::letter);
  return found != edges.end() && found->letter == letter ? found->target : none<StateId>;
}

StateId append(Dfa& dfa, const Dfa& more) {
  const std::size_t offset = dfa.size();
  for (const State& state : more) {
    for (Edge& edge : dfa[dfa.add(state)].edges) {
      edge.target = id_at<StateId>(offset + raw(edge.target));
    }
  }
  return id_at<StateId>(offset);
}

Dfa reachable_part(const Dfa& dfa, StateId start) {
  IdVector<StateId, StateId> numbers(dfa.size(), none<StateId>);
  Dfa part;
  numbers[start] = part.add(dfa[start]);
  for (StateId id = start_state; raw(id) < part.size(); id = next(id)) {
    std::vector<Edge> edges = std::move(part[id].edges);
    for (Edge& edge : edges) {
      if (numbers[edge.target] == none<StateId>) numbers[edge.target] = part.add(dfa[edge.target]);
      edge.target = numbers[edge.target];
    }
    part[id].edges = std::move(edges);
  }
  return part;
}

Rows<StateId, StateId> successors(const Dfa& dfa) {
  Rows<StateId, StateId> rows;
  std::vector<StateId> targets;
  for (const State& state : dfa) {
    targets.clear();
    for (const Edge& edge : state.edges) targets.push_back(edge.target);
    sort_unique(targets);
    rows.add(targets);
  }
  return rows;
}

std::optional<std::size_t> height(const Dfa& dfa) {
  const auto graph = successors(dfa);
  IdVector<StateId, std::size_t> heights(dfa.size(), 0);
  bool has_cycle = false;
  for_each_component(graph, [&](std::span<const StateId> members) {
    has_cycle = has_cycle || is_cyclic(graph, members);
    for (const StateId target : graph[members[0]]) {
      heights[members[0]] = std::max(heights[members[0]], heights[target] + 1);
    }
  });
  return has_cycle ? std::nullopt : std::optional(heights[start_state]);
}

}  // namespace takin::regular
