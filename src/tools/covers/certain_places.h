// The reductions that a stack of LR states makes certain, given some items of its top state.
//
// A place (j, B) is a B that starts after j symbols of the stack. It lies within the places of the
// items that have B after the dot in state j, and those that it cannot get out without are certain.
// This is GoalGraph read backwards, with states in the stead of followers.
#pragma once

#include <map>
#include <optional>

#include "analysis/lr/automaton.h"
#include "tools/covers/goal_graph.h"

namespace takin::covers {

// Where an item's rule began, from the state that has the item.
struct Beginning {
  std::uint32_t distance;
  SymbolId lhs;

  auto operator<=>(const Beginning&) const = default;
};

// For each state and symbol, the beginnings of the items that have it after the dot.
class Beginnings {
public:
  Beginnings(const Grammar& grammar, const lr::Automaton& automaton, Meter& meter)
      : grammar_(&grammar), automaton_(&automaton), meter_(&meter), known_(automaton.size()) {}

  std::span<const Beginning> before(lr::StateId state, SymbolId symbol);

private:
  const Grammar* grammar_;
  const lr::Automaton* automaton_;
  Meter* meter_;
  IdVector<lr::StateId, std::map<SymbolId, std::vector<Beginning>>> known_;
};

class CertainPlaces {
public:
  // The goal is (0, `goal`), and `stack` starts with the state beneath it. `moves` has the
  // beginnings of the items behind each move of the top state.
  CertainPlaces(SymbolId goal, std::span<const lr::StateId> stack,
                std::span<const std::span<const Beginning>> moves, Beginnings& beginnings,
                Meter& meter);

  // The outermost place within the goal that a move makes certain, or else the goal's own. Nothing
  // if even that is not certain.
  [[nodiscard]] std::optional<Place> outermost(std::size_t move) const;

private:
  static constexpr PlaceId outside{0};
  static constexpr PlaceId goal_place{1};

  PlaceId place_of(std::size_t offset, Beginning beginning);
  void find_dominators(Meter& meter);

  IdVector<PlaceId, Place> places_;
  PairMap<PlaceId> numbers_;
  IdVector<PlaceId, std::vector<PlaceId>> around_;
  IdVector<PlaceId, IdSet<PlaceId>> dominators_;
  std::vector<std::vector<PlaceId>> moves_;
};

}  // namespace takin::covers
