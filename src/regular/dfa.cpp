#include "regular/dfa.h"

#include "support/digraph.h"
#include "support/interner.h"

namespace takin::regular {

StateId State::after(Letter letter) const {
  const auto found = std::ranges::lower_bound(edges, letter, {}, &Edge::letter);
  return found != edges.end() && found->letter == letter ? found->target : none<StateId>;
}

// Moore's refinement: each round tells apart the states that one more letter does.
Quotient minimise(const Dfa& dfa) {
  IdVector<StateId, StateId> classes(dfa.size(), start_state);
  std::vector<std::uint32_t> signature;
  for (std::size_t count = 0;;) {
    Interner<StateId, std::uint32_t> signatures;
    IdVector<StateId, StateId> refined;
    for (const State& state : dfa) {
      signature.assign(1, state.output);
      for (const Edge& edge : state.edges) {
        signature.insert(signature.end(), {edge.letter, raw(classes[edge.target])});
      }
      refined.add(signatures.intern(signature).id);
    }
    classes = std::move(refined);
    if (std::exchange(count, signatures.size()) == signatures.size()) break;
  }
  Dfa merged;
  for (const StateId id : dfa.ids()) {
    if (raw(classes[id]) < merged.size()) continue;
    for (Edge& edge : merged[merged.add(dfa[id])].edges) edge.target = classes[edge.target];
  }
  return {std::move(merged), std::move(classes)};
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
