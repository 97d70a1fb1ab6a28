// The graph whose paths are the stacks of an LR automaton, as an envelope needs it.
//
// With brackets, an opener and all that follows it up to the closer are one step, to an *interior*
// vertex: "inside the group, in a state that takes the closer next". Recursion through brackets
// then no longer ties the graph into one component, which is what makes nested lookahead sharp.
#pragma once

#include <tsl/robin_map.h>

#include "analysis/lookahead/brackets.h"
#include "analysis/lr/automaton.h"
#include "base/budget.h"

namespace takin::lookahead {

enum class Vertex : std::uint32_t {};

class StackGraph {
public:
  // Precedence must have been applied: only the moves that it leaves are in the graph.
  StackGraph(const Grammar& grammar, const lr::Automaton& automaton, Brackets brackets);

  [[nodiscard]] const Grammar& grammar() const { return *grammar_; }
  [[nodiscard]] const lr::Automaton& automaton() const { return *automaton_; }
  [[nodiscard]] const Brackets& brackets() const { return brackets_; }

  [[nodiscard]] static Vertex vertex(lr::StateId state) { return Vertex{raw(state)}; }
  [[nodiscard]] Vertex interior(lr::StateId state) const {
    return id_at<Vertex>(automaton_->size() + raw(state));
  }
  [[nodiscard]] bool is_interior(Vertex vertex) const { return raw(vertex) >= automaton_->size(); }
  [[nodiscard]] lr::StateId state_id(Vertex vertex) const {
    return id_at<lr::StateId>(raw(vertex) % automaton_->size());
  }
  [[nodiscard]] const lr::State& state(Vertex vertex) const {
    return (*automaton_)[state_id(vertex)];
  }

  [[nodiscard]] std::span<const Vertex> predecessors(Vertex vertex) const {
    return predecessors_[vertex];
  }
  [[nodiscard]] bool on_one_cycle(Vertex one, Vertex other) const {
    return components_[one] == components_[other] && components_[one] != none<Vertex>;
  }
  // A component of the graph whose paths may also lead into groups, as they do without brackets.
  // None off all its cycles.
  [[nodiscard]] Vertex wide_component(Vertex vertex) const { return wide_components_[vertex]; }
  // What can stand above `vertex`, in no open group, with only vertices of wide components between.
  [[nodiscard]] IdSet<Vertex> above(Vertex vertex, Budget& budget) const;
  // Whether no rule in progress at `from` makes the longest item of its successor `to`.
  [[nodiscard]] bool starts_rule(Vertex from, Vertex to) const {
    return longest_items_[state_id(to)] <= longest_items_[state_id(from)];
  }
  // The tokens that a state shifts.
  [[nodiscard]] const TokenSet& shifted(Vertex vertex) const { return shifted_[state_id(vertex)]; }

  // How many vertices stand on the stack for the symbols before the dot.
  [[nodiscard]] std::size_t steps(ItemId item) const { return items_[item].steps; }
  // For an item whose next symbol is a bracket: the item whose next symbol is its mate. None in a
  // wrapper.
  [[nodiscard]] ItemId mate(ItemId item) const { return items_[item].mate; }
  // The interior vertex for a group that `item`, in `state`, is about to open. None if precedence
  // has cut the way.
  [[nodiscard]] Vertex interior_after(lr::StateId state, ItemId item) const;
  // The transitions of an interior vertex, all on closers and their wrappers.
  [[nodiscard]] std::span<const lr::Transition> exits(Vertex interior) const {
    return exits_.at(interior);
  }
  // Whether an opener's wrapper can have symbols before the opener.
  [[nodiscard]] bool has_prefixed_openers() const { return has_prefixed_openers_; }

private:
  struct ItemShape {
    std::uint32_t steps = 0;
    ItemId mate = none<ItemId>;
  };
  using Edges = std::vector<std::pair<Vertex, Vertex>>;

  void shape_items(RuleId rule);
  [[nodiscard]] lr::StateId walk(lr::StateId state, ItemId from, ItemId to) const;
  void add_edges(lr::StateId id, Edges& edges, Edges& opener_edges);
  void add_exits(lr::StateId id, Edges& edges);

  const Grammar* grammar_;
  const lr::Automaton* automaton_;
  Brackets brackets_;
  IdVector<ItemId, ItemShape> items_;
  IdVector<lr::StateId, std::size_t> longest_items_;
  IdVector<lr::StateId, TokenSet> shifted_;
  Rows<Vertex, Vertex> predecessors_;
  IdVector<Vertex, Vertex> components_;  // A member of each one's component; none off all cycles.
  IdVector<Vertex, Vertex> wide_components_;
  Rows<Vertex, Vertex> successors_;  // Only with brackets, and on no opener.
  tsl::robin_map<Vertex, std::vector<lr::Transition>> exits_;
  bool has_prefixed_openers_ = false;
};

}  // namespace takin::lookahead
