#include "front/lowering/paths.h"

#include <map>

#include "base/interner.h"
#include "front/lowering/actions.h"

namespace takin::front {
namespace {

class PathFinder {
public:
  PathFinder(const DraftRule& rule, const Draft& draft, Budget& budget)
      : rule_(rule),
        written_(*rule.ebnf.written),
        draft_(draft),
        budget_(budget),
        walker_(written_),
        needed_until_(written_.leaves.size(), StepId{0}) {
    paths_.referred.resize(written_.leaves.size());
    for (const LeafId leaf : written_.leaves.ids()) {
      if (!written_.leaves[leaf].use.midrule) continue;
      paths_.referred[leaf] = leaves_referred_to(written_, leaf);
      for (const LeafId one : paths_.referred[leaf]) {
        needed_until_[one] = next(written_.leaves[leaf].step);
      }
    }
  }

  std::optional<Paths> run() && {
    intern({rule_.ebnf.entry}, {});
    for (PathStateId id{0}; raw(id) < paths_.states.size(); id = next(id)) {
      add_edges(id);
      if (budget_.is_spent()) return std::nullopt;
    }
    count_paths();
    return std::move(paths_);
  }

private:
  static constexpr std::size_t key_header = 3;

  // Equal states have equal keys. The rivals are kept in the key alone.
  PathStateId intern(Paths::State state, std::span<const StepId> rivals) {
    constexpr std::size_t cost_of_state = 40;
    std::vector<std::uint32_t> key{raw(state.step), raw(state.last_token),
                                   static_cast<std::uint32_t>(state.depths.size())};
    for (const auto& [leaf, depth] : state.depths) key.insert(key.end(), {raw(leaf), depth});
    for (const StepId rival : rivals) key.push_back(raw(rival));
    const auto [id, is_new] = keys_.intern(key);
    if (is_new) paths_.states.add(std::move(state));
    budget_.spend(key.size() + (is_new ? cost_of_state : 0));
    return id;
  }

  [[nodiscard]] StepId step_after(LeafId leaf) const {
    StepId step = next(written_.leaves[leaf].step);
    while (step != written_.end() && written_.steps[step].next.size() == 1) {
      step = written_.steps[step].next[0];
    }
    return step;
  }

  [[nodiscard]] Paths::State state_after(const Paths::State& before, LeafId leaf) const {
    Paths::State state{step_after(leaf), before.last_token};
    const NameId symbol = written_.leaves[leaf].use.symbol;
    const bool is_mark = written_.leaves[leaf].is_mark;
    const NameId token = is_mark ? draft_.symbols[symbol].precedence_token : symbol;
    if (token != none<NameId> && draft_.symbols[token].kind == SymbolKind::token &&
        (is_mark || draft_.default_precedence)) {
      const bool counts =
          draft_.symbols[token].precedence && rule_.precedence_token == none<NameId>;
      state.last_token = counts ? token : none<NameId>;
    }
    for (const auto& [below, depth] : before.depths) {
      if (state.step < needed_until_[below])
        state.depths.emplace_back(below, is_mark ? depth : depth + 1);
    }
    if (state.step < needed_until_[leaf]) state.depths.emplace_back(leaf, 0);
    return state;
  }

  void add_edges(PathStateId id) {
    const Paths::State state = paths_.states[id];
    const std::size_t steps_before = walker_.steps_taken();
    walker_.restart();
    std::map<NameId, std::vector<StepId>> reached;  // By letter.
    for (const std::uint32_t rival : keys_[id].subspan(key_header + 2 * state.depths.size())) {
      for (const LeafId leaf : walker_.leaves_from(StepId{rival})) {
        if (leaf != none<LeafId>) reached[written_.leaves[leaf].letter].push_back(step_after(leaf));
      }
    }
    std::vector<Paths::Edge> edges;
    for (const LeafId leaf : walker_.leaves_from(state.step)) {
      if (budget_.is_spent()) return;
      if (leaf == none<LeafId>) {
        if (raw(id) > 0 || rule_.ebnf.may_be_empty) edges.push_back({leaf});
        continue;
      }
      std::vector<StepId>& rivals = reached[written_.leaves[leaf].letter];
      if (std::ranges::adjacent_find(rivals, std::greater_equal()) != rivals.end())
        sort_unique(rivals);
      if (std::ranges::binary_search(rivals, step_after(leaf))) continue;
      edges.push_back({leaf, intern(state_after(state, leaf), rivals)});
      rivals.push_back(step_after(leaf));
    }
    budget_.spend(walker_.steps_taken() - steps_before);
    paths_.states[id].edges = std::move(edges);
  }

  // Also drops the edges to states from which the rivals have taken every path.
  void count_paths() {
    constexpr std::uint64_t plenty = std::uint64_t{1} << 40;
    auto& states = paths_.states;
    paths_.bottom_up.assign(states.ids().begin(), states.ids().end());
    std::ranges::stable_sort(paths_.bottom_up, std::greater(),
                             [&](PathStateId id) { return states[id].step; });
    for (const PathStateId id : paths_.bottom_up) {
      Paths::State& state = states[id];
      std::erase_if(state.edges, [&](const Paths::Edge& edge) {
        return edge.leaf != none<LeafId> && states[edge.target].count == 0;
      });
      for (const auto& [leaf, target] : state.edges) {
        const bool ends = leaf == none<LeafId>;
        state.count = std::min(plenty, state.count + (ends ? 1 : states[target].count));
        if (ends) continue;
        state.total_length = std::min(
            plenty, state.total_length + states[target].count + states[target].total_length);
      }
    }
  }

  const DraftRule& rule_;
  const WrittenRule& written_;
  const Draft& draft_;
  Budget& budget_;
  StepWalker walker_;
  IdVector<LeafId, StepId> needed_until_;  // The step after the last action that refers to it.
  Interner<PathStateId, std::uint32_t> keys_;
  Paths paths_;
};

}  // namespace

std::optional<Paths> find_paths(const DraftRule& rule, const Draft& draft, Budget& budget) {
  return PathFinder(rule, draft, budget).run();
}

}  // namespace takin::front
