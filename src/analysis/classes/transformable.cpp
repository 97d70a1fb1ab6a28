#include "analysis/classes/transformable.h"

#include <fmt/core.h>

#include "analysis/classes/predicted_items.h"
#include "analysis/lr/construction.h"
#include "base/digraph.h"
#include "grammar/words.h"

namespace takin::classes {
namespace {

class StackWalk {
public:
  StackWalk(const Grammar& grammar, std::size_t k, Meter& meter)
      : grammar_(grammar),
        k_(k),
        meter_(meter),
        first_(grammar, k, strings_, meter),
        lr0_(lr::construct(grammar, lr::Construction::lr0)),
        automaton_(
            grammar, lr0_, k,
            [this](ItemId item, const StringSet& carried) {
              return first_.of_rest(next(item), whole(carried));
            },
            strings_, meter) {
    while (automaton_.expand_next() != none<CopyId>) meter.spend(100);
    std::vector<std::pair<CopyId, CopyId>> pairs;
    for (const CopyId copy : automaton_.copies()) {
      automaton_.core(copy).for_each_transition([&](const lr::Transition& transition) {
        pairs.emplace_back(automaton_.target(copy, transition.symbol), copy);
      });
    }
    beneath_ = Rows<CopyId, CopyId>::grouped(automaton_.copies().size(), pairs);
  }

  std::optional<Refutation> run(RecursiveFollowers tried) {
    states_ = {};
    numbers_ = {};
    spots_ = {};
    for (const CopyId copy : automaton_.copies()) {
      FollowedItems kernel;
      for (const ItemId item : automaton_.core(copy).kernel) {
        for (const StringId follower : whole(automaton_.carried(copy, item)))
          kernel.emplace_back(item, follower);
      }
      const PredictedItems& state = states_[states_.add({grammar_, kernel, first_, tried, meter_})];
      for (const auto& exit : state.exits()) spot_at(copy, state.kernel_above(exit.second));
    }
    Rows<SpotId, SpotId> edges;
    while (edges.size() < spots_.size())
      edges.add(step_down(Spot(spots_[id_at<SpotId>(edges.size())])));
    std::optional<Refutation> found;
    for_each_component(edges, [&](std::span<const SpotId> members) {
      if (!found && is_cyclic(edges, members)) found = describe(edges, members);
    });
    return found;
  }

private:
  // A state of a stack, and the items of its kernel that lead to the lookahead.
  enum class SpotId : std::uint32_t {};
  struct Spot {
    CopyId state;
    FollowedItems items;
  };

  // The start item also carries shorter strings.
  [[nodiscard]] StringSet whole(StringSet strings) const {
    std::erase_if(strings, [&](StringId string) { return strings_[string].size() < k_; });
    return strings;
  }

  SpotId spot_at(CopyId state, FollowedItems items) {
    std::vector<std::uint64_t> key{raw(state)};
    for (const auto& [item, follower] : items) key.push_back(pair_key(raw(item), raw(follower)));
    meter_.spend(60 + 8 * key.size());
    const auto [id, is_new] = numbers_.intern(key);
    if (is_new) spots_.add({state, std::move(items)});
    return id;
  }

  // The spots just beneath it that have no prediction.
  std::vector<SpotId> step_down(Spot spot) {
    std::vector<SpotId> below;
    if (beneath_[spot.state].empty()) return below;
    for (FollowedItem& item : spot.items) item.first = previous(item.first);
    for (const CopyId state : beneath_[spot.state]) {
      meter_.spend(10 + 4 * spot.items.size());
      if (states_[state].has_predicted(spot.items)) continue;
      below.push_back(spot_at(state, states_[state].kernel_above(spot.items)));
    }
    return below;
  }

  [[nodiscard]] Refutation describe(const Rows<SpotId, SpotId>& edges,
                                    std::span<const SpotId> members) const {
    std::vector<SpotId> walk;
    SpotId at = std::ranges::min(members);
    while (std::ranges::count(walk, at) == 0) {
      walk.push_back(at);
      at = *std::ranges::find_first_of(edges[at], members);
    }
    walk.erase(walk.begin(), std::ranges::find(walk, at));
    std::vector<SymbolId> round;
    std::vector<RuleId> rules;
    for (const SpotId id : walk) {
      round.insert(round.begin(), accessing_symbol(grammar_, automaton_.core(spots_[id].state)));
      for (const FollowedItem& item : spots_[id].items)
        rules.push_back(grammar_.rule_of(item.first));
    }
    return {
        fmt::format("{} can come again and again with no nonterminal predicted before it starts",
                    show_symbols(grammar_, round)),
        std::move(rules)};
  }

  const Grammar& grammar_;
  std::size_t k_;
  Meter& meter_;
  Strings strings_;
  FirstK first_;
  lr::Automaton lr0_;
  CarryingAutomaton automaton_;
  Rows<CopyId, CopyId> beneath_;
  IdVector<CopyId, PredictedItems> states_;
  Interner<SpotId, std::uint64_t> numbers_;
  IdVector<SpotId, Spot> spots_;
};

}  // namespace

std::optional<Refutation> refute_transformable(const Grammar& grammar, std::size_t k,
                                               Meter& meter) {
  StackWalk walk(grammar, k, meter);
  // More predictions can only help.
  return walk.run(RecursiveFollowers::none) ? walk.run(RecursiveFollowers::all_subsets)
                                            : std::nullopt;
}

}  // namespace takin::classes
