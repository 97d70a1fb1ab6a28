// Strongly connected components, and least solutions of set equations over a relation.
//
// After Tarjan, "Depth-First Search and Linear Graph Algorithms". The search keeps its own stack,
// since a grammar can chain more symbols than the call stack has frames.
#pragma once

#include <algorithm>
#include <vector>

#include "base/ids.h"

namespace takin {

// Calls `visit` with the members of each component, after every component that it reaches.
template <TypedId Node, class Visit>
void for_each_component(const Rows<Node, Node>& edges, Visit visit) {
  constexpr std::uint32_t finished = std::numeric_limits<std::uint32_t>::max();
  struct Frame {
    Node node;
    std::uint32_t depth;
    std::uint32_t next_edge;
  };
  IdVector<Node, std::uint32_t> low(edges.size(), 0);
  std::vector<Node> open;
  std::vector<Frame> path;
  const auto enter = [&](Node node) {
    open.push_back(node);
    low[node] = static_cast<std::uint32_t>(open.size());
    path.push_back({node, low[node], 0});
  };

  for (const Node root : edges.ids()) {
    if (low[root] == 0) enter(root);
    while (!path.empty()) {
      Frame& frame = path.back();
      if (const auto targets = edges[frame.node]; frame.next_edge < targets.size()) {
        const Node target = targets[frame.next_edge];
        if (low[target] == 0) {
          enter(target);
        } else {
          low[frame.node] = std::min(low[frame.node], low[target]);
          ++frame.next_edge;
        }
        continue;
      }
      if (low[frame.node] == frame.depth) {
        const auto members = std::span<const Node>(open).subspan(frame.depth - 1);
        visit(members);
        for (const Node member : members) low[member] = finished;
        open.resize(frame.depth - 1);
      }
      path.pop_back();
    }
  }
}

// Whether a component holds a cycle.
template <TypedId Node>
bool is_cyclic(const Rows<Node, Node>& edges, std::span<const Node> members) {
  return members.size() > 1 || std::ranges::count(edges[members.front()], members.front()) > 0;
}

// Grows sets[x] to include sets[y] for every y that x reaches, with one union for each edge.
template <TypedId Node, class Set>
void close_over(const Rows<Node, Node>& edges, IdVector<Node, Set>& sets) {
  for_each_component(edges, [&](std::span<const Node> members) {
    Set& shared = sets[members.front()];
    for (const Node member : members) {
      for (const Node target : edges[member]) shared.insert(sets[target]);
    }
    for (const Node member : members.subspan(1)) sets[member] = shared;
  });
}

}  // namespace takin
