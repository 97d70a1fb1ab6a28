#include "tools/covers/certain_places.h"

#include "analysis/lr/lr0.h"

namespace takin::covers {

std::span<const Beginning> Beginnings::before(lr::StateId state, SymbolId symbol) {
  auto& by_symbol = known_[state];
  if (by_symbol.empty()) {
    for (const ItemId item : lr::closure_items(*grammar_, (*automaton_)[state])) {
      meter_->spend(20);
      by_symbol[grammar_->after_dot(item)].push_back(
          {static_cast<std::uint32_t>(grammar_->dot_of(item)), grammar_->lhs_of(item)});
    }
    for (auto& entry : by_symbol) sort_unique(entry.second);
  }
  return by_symbol[symbol];
}

CertainPlaces::CertainPlaces(SymbolId goal, std::span<const lr::StateId> stack,
                             std::span<const std::span<const Beginning>> moves,
                             Beginnings& beginnings, Meter& meter) {
  places_.add({0, none<SymbolId>});
  place_of(0, {0, goal});
  for (const std::span<const Beginning> items : moves) {
    std::vector<PlaceId>& places = moves_.emplace_back();
    for (const Beginning item : items) places.push_back(place_of(stack.size() - 1, item));
  }
  around_.resize(2);
  while (around_.size() < places_.size()) {
    const auto [offset, symbol] = places_[id_at<PlaceId>(around_.size())];
    std::vector<PlaceId> around;
    for (const Beginning item : beginnings.before(stack[offset], symbol))
      around.push_back(place_of(offset, item));
    if (around.empty()) around.push_back(outside);  // It is $accept.
    meter.spend(40 + 10 * around.size());
    around_.add(std::move(around));
  }
  find_dominators(meter);
}

PlaceId CertainPlaces::place_of(std::size_t offset, Beginning beginning) {
  if (beginning.distance > offset) return outside;
  const auto start = static_cast<std::uint32_t>(offset) - beginning.distance;
  const auto [found, is_new] =
      numbers_.try_emplace(pair_key(start, raw(beginning.lhs)), id_at<PlaceId>(places_.size()));
  if (is_new) places_.add({start, beginning.lhs});
  return found->second;
}

void CertainPlaces::find_dominators(Meter& meter) {
  IdSet<PlaceId> all(places_.size());
  for (const PlaceId place : places_.ids()) all.insert(place);
  dominators_.resize(places_.size(), all);
  for (const PlaceId place : {outside, goal_place}) {
    dominators_[place].clear();
    dominators_[place].insert(place);
  }
  for (bool shrinks = true; std::exchange(shrinks, false);) {
    // Those around a place were mostly found after it.
    for (auto place = id_at<PlaceId>(places_.size() - 1); place != goal_place;
         place = previous(place)) {
      IdSet<PlaceId>& own = dominators_[place];
      const std::size_t before = own.size();
      meter.spend((1 + around_[place].size()) * (2 + places_.size() / 64));
      for (const PlaceId outer : around_[place]) own.intersect(dominators_[outer]);
      own.insert(place);
      shrinks = shrinks || own.size() < before;
    }
  }
}

std::optional<Place> CertainPlaces::outermost(std::size_t move) const {
  IdSet<PlaceId> certain = dominators_[moves_[move].front()];
  for (const PlaceId place : moves_[move]) certain.intersect(dominators_[place]);
  if (!certain.contains(goal_place)) return std::nullopt;
  for (const PlaceId place : certain) {
    if (dominators_[place].size() == 2) return places_[place];
  }
  return places_[goal_place];
}

}  // namespace takin::covers
