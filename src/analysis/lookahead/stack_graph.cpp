#include "analysis/lookahead/stack_graph.h"

#include <set>

#include "base/digraph.h"

namespace takin::lookahead {
namespace {

IdVector<Vertex, Vertex> cyclic_components(const Rows<Vertex, Vertex>& graph) {
  IdVector<Vertex, Vertex> components(graph.size(), none<Vertex>);
  for_each_component(graph, [&](std::span<const Vertex> members) {
    if (!is_cyclic(graph, members)) return;
    for (const Vertex member : members) components[member] = members.front();
  });
  return components;
}

}  // namespace

StackGraph::StackGraph(const Grammar& grammar, const lr::Automaton& automaton, Brackets brackets)
    : grammar_(&grammar),
      automaton_(&automaton),
      brackets_(std::move(brackets)),
      items_(grammar.items().size()) {
  for (const RuleId rule : grammar.rules()) shape_items(rule);

  // Edges point backwards, which gives the same components.
  Edges edges;
  Edges opener_edges;
  for (const lr::StateId id : automaton.ids()) {
    const lr::State& state = automaton[id];
    longest_items_.add(0);
    for (const ItemId item : state.kernel) {
      longest_items_[id] = std::max(longest_items_[id], grammar.dot_of(item));
    }
    shifted_.add(grammar.no_tokens());
    for (const lr::Transition& shift : state.shifts) shifted_[id].insert(shift.symbol);
    add_edges(id, edges, opener_edges);
  }
  const std::size_t vertex_count = (brackets_.pairs.empty() ? 1 : 2) * automaton.size();
  predecessors_ = Rows<Vertex, Vertex>::grouped(vertex_count, edges);
  wide_components_ = components_ = cyclic_components(predecessors_);
  if (brackets_.pairs.empty()) return;
  Edges forward = edges;
  for (auto& [to, from] : forward) std::swap(to, from);
  successors_ = Rows<Vertex, Vertex>::grouped(vertex_count, forward);
  // Lookahead never pushes an opener alone, but a conflict can lie inside its group.
  edges.insert(edges.end(), opener_edges.begin(), opener_edges.end());
  predecessors_ = Rows<Vertex, Vertex>::grouped(vertex_count, edges);
  wide_components_ = cyclic_components(predecessors_);
}

IdSet<Vertex> StackGraph::above(Vertex vertex, Budget& budget) const {
  IdSet<Vertex> reached(successors_.size());
  for (std::vector pending{vertex}; !pending.empty();) {
    const std::span<const Vertex> targets = successors_[pending.back()];
    pending.pop_back();
    budget.spend(1 + targets.size() / 16);
    for (const Vertex target : targets) {
      if (wide_component(target) != none<Vertex> && reached.insert(target))
        pending.push_back(target);
    }
  }
  return reached;
}

void StackGraph::shape_items(RuleId rule) {
  std::vector<ItemId> openers;
  std::uint32_t steps = 0;
  for (ItemId item = grammar_->first_item(rule); item != grammar_->last_item(rule);
       item = next(item)) {
    const SymbolId symbol = grammar_->after_dot(item);
    if (brackets_.opens(symbol)) openers.push_back(item);
    if (brackets_.closes(symbol) && openers.empty()) {
      steps = 0;  // In a wrapper, what precedes the closer belongs to the interior.
    } else if (brackets_.closes(symbol)) {
      items_[item].mate = openers.back();
      items_[openers.back()].mate = item;
      steps = items_[openers.back()].steps + 1;
      openers.pop_back();
    }
    items_[next(item)].steps = ++steps;
  }
  if (!openers.empty() && grammar_->dot_of(openers.front()) > 0) has_prefixed_openers_ = true;
}

lr::StateId StackGraph::walk(lr::StateId state, ItemId from, ItemId to) const {
  for (; from != to && state != none<lr::StateId>; from = next(from)) {
    state = (*automaton_)[state].target(grammar_->after_dot(from));
  }
  return state;
}

Vertex StackGraph::interior_after(lr::StateId state, ItemId item) const {
  const lr::StateId inside = walk(state, item, mate(item));
  return inside == none<lr::StateId> ? none<Vertex> : interior(inside);
}

void StackGraph::add_edges(lr::StateId id, Edges& edges, Edges& opener_edges) {
  std::set<Vertex> interiors;
  bool takes_closer = false;
  (*automaton_)[id].for_each_transition([&](const lr::Transition& transition) {
    if (brackets_.closes(transition.symbol)) {
      takes_closer = true;
      return;
    }
    const bool opens = brackets_.opens(transition.symbol);
    (opens ? opener_edges : edges).emplace_back(vertex(transition.target), vertex(id));
    if (!opens) return;
    for (const ItemId item : (*automaton_)[transition.target].kernel) {
      if (mate(previous(item)) != none<ItemId>) {
        interiors.insert(interior_after(id, previous(item)));
      }
    }
  });
  interiors.erase(none<Vertex>);
  for (const Vertex inside : interiors) {
    edges.emplace_back(inside, vertex(id));
    exits_.try_emplace(inside);
  }
  if (takes_closer) add_exits(id, edges);
}

// The closer may come from this state, or from one further into a wrapper.
void StackGraph::add_exits(lr::StateId id, Edges& edges) {
  std::vector<lr::Transition>& exits = exits_[interior(id)];
  std::set<lr::StateId> seen{id};
  std::set<lr::StateId> targets;
  for (std::vector pending{id}; !pending.empty();) {
    const lr::StateId from = pending.back();
    pending.pop_back();
    (*automaton_)[from].for_each_transition([&](const lr::Transition& transition) {
      if (!brackets_.closes(transition.symbol)) return;
      if (targets.insert(transition.target).second) exits.push_back(transition);
      for (const RuleId rule : grammar_->rules_of(transition.symbol)) {
        ItemId closer = grammar_->first_item(rule);
        while (!brackets_.closes(grammar_->after_dot(closer)) || mate(closer) != none<ItemId>) {
          closer = next(closer);
        }
        const lr::StateId further = walk(from, grammar_->first_item(rule), closer);
        if (further != none<lr::StateId> && seen.insert(further).second) pending.push_back(further);
      }
    });
  }
  for (const lr::StateId target : targets) edges.emplace_back(vertex(target), interior(id));
}

}  // namespace takin::lookahead
