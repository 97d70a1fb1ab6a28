// The preliminary LR(0) collection of an unrestricted grammar.
//
// After Harris, "SLR(1) and LALR(1) Parsing for Unrestricted Grammars", section 2: the ordinary
// construction, closing on the first symbols of left sides, terminals included.
#pragma once

#include "analysis/lr/automaton.h"

namespace takin::unrestricted {

// An item of a state.
enum class PlacedId : std::uint32_t {};

class Collection {
public:
  // States are numbered breadth first, nonterminals before terminals, as in the paper's Table 1.
  explicit Collection(const Grammar& grammar);

  // Its last state follows the end of input. Harris has no such state: he reduces by rule 0 there.
  [[nodiscard]] const lr::Automaton& automaton() const { return automaton_; }
  [[nodiscard]] IdRange<lr::StateId> states() const { return {0, automaton_.size() - 1}; }

  [[nodiscard]] std::span<const ItemId> items(lr::StateId state) const { return items_[state]; }
  [[nodiscard]] std::size_t placed_count() const { return items_.value_count(); }
  [[nodiscard]] PlacedId placed(lr::StateId state, ItemId item) const;

  // The symbols of a shortest path from the start state.
  [[nodiscard]] std::vector<SymbolId> path_to(lr::StateId state) const;

private:
  lr::Automaton automaton_;
  Rows<lr::StateId, ItemId> items_;                 // Sorted.
  IdVector<lr::StateId, lr::Transition> arrivals_;  // The symbol, and the state before.
};

}  // namespace takin::unrestricted
