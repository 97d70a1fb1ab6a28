#include "analysis/lookahead/splitting.h"

#include <array>

namespace takin::lookahead {
namespace {

struct Memory {
  std::size_t length;  // How many states beneath the conflict's own are remembered.
  std::size_t visits;  // A state met this often in them is a loop, and is cut back to.
};

constexpr auto memories = std::to_array<Memory>(
    {{1, 2}, {2, 2}, {3, 2}, {4, 2}, {6, 2}, {9, 2}, {14, 2}, {24, 2}, {5, 3}, {9, 3}});

class Splitter {
public:
  Splitter(const StackGraphs& graphs, SplitRequest request, Budget& budget)
      : graphs_(graphs),
        automaton_(graphs.automaton),
        request_(std::move(request)),
        budget_(budget) {}

  bool has_split() && {
    bool is_found = false;
    for_each_memory([&](const lr::SplitAutomaton& split, DeciderSearch& search) {
      return is_found = decide_each(split, search).has_value();
    });
    return is_found;
  }

  std::optional<Split> find_split() && {
    std::optional<Split> best;
    for_each_memory([&](const lr::SplitAutomaton& split, DeciderSearch& search) {
      std::optional<Singles> singles = decide_each(split, search);
      if (!singles) return false;
      best = merge(split, search, *singles);
      // More memory may lower the number of tokens.
      request_.decider.most_tokens = best->reach.tokens - 1;
      return request_.decider.kind != Reach::Kind::bounded || best->reach.tokens <= 2;
    });
    return best;
  }

private:
  using Singles = std::vector<std::pair<lr::StateId, Decider>>;

  // Whether several stacks lead to the cell. If not, there is nothing to remember.
  [[nodiscard]] bool has_several_stacks() const {
    std::span<const Vertex> sources =
        graphs_[0].predecessors(StackGraph::vertex(request_.cell.state));
    for (std::size_t left = automaton_.size(); sources.size() == 1 && left > 0; --left) {
      sources = graphs_[0].predecessors(sources.front());
    }
    return !sources.empty();
  }

  void find_distances() {
    distances_.resize(automaton_.size(), SIZE_MAX);
    distances_[request_.cell.state] = 0;
    std::vector<lr::StateId> order{request_.cell.state};
    for (std::size_t i = 0; i < order.size(); ++i) {
      for (const Vertex vertex : graphs_[0].predecessors(StackGraph::vertex(order[i]))) {
        const lr::StateId source = graphs_[0].state_id(vertex);
        if (distances_[source] != SIZE_MAX) continue;
        distances_[source] = distances_[order[i]] + 1;
        order.push_back(source);
      }
    }
  }

  // Calls `attempt` on ever finer splits, until it returns true.
  template <class Attempt>
  void for_each_memory(Attempt attempt) {
    constexpr std::size_t steps_per_state = 10;  // Of the automaton and its graph.
    if (!has_several_stacks()) return;
    if (std::cmp_less(budget_.left(), steps_per_state * automaton_.size())) {
      return budget_.spend(static_cast<std::size_t>(budget_.left()) + 1);
    }
    find_distances();
    std::size_t last_size = automaton_.size();
    std::size_t unaffordable_visits = 0;
    for (const Memory& memory : memories) {
      if (budget_.is_spent()) return;
      if (memory.visits == unaffordable_visits) continue;
      std::optional<IdVector<lr::CopyId, lr::StateCopy>> copies = remember(memory);
      if (!copies) unaffordable_visits = memory.visits;
      if (!copies || std::exchange(last_size, copies->size()) == copies->size()) continue;
      for (const lr::StateCopy& copy : *copies)
        budget_.spend(steps_per_state + copy.targets.size());
      const lr::SplitAutomaton split = lr::assemble_copies(automaton_, std::move(*copies));
      const StackGraphs graphs(graphs_.grammar, split.automaton, graphs_.choices);
      DeciderSearch search(graphs);
      if (attempt(split, search)) return;
    }
  }

  // A copy is a path that ends in its state. Nothing if there would be too many.
  [[nodiscard]] std::optional<IdVector<lr::CopyId, lr::StateCopy>> remember(const Memory& memory) {
    // Past a point, more copies only cost memory.
    const auto most_copies = automaton_.size() + static_cast<std::size_t>(std::min<std::int64_t>(
                                                     request_.effort.scale(400), 40'000));
    Interner<lr::CopyId, lr::StateId> paths;
    IdVector<lr::StateId, lr::CopyId> plain(automaton_.size(), none<lr::CopyId>);
    const auto step = [&](lr::CopyId from, lr::StateId target) {
      if (distances_[target] >= memory.length) {
        if (plain[target] == none<lr::CopyId>) plain[target] = paths.intern({&target, 1}).id;
        return plain[target];
      }
      std::vector<lr::StateId> path(paths[from].begin(), paths[from].end());
      path.push_back(target);
      if (static_cast<std::size_t>(std::ranges::count(path, target)) >= memory.visits) {
        path.erase(std::ranges::find(path, target) + 1, path.end());
      }
      return paths
          .intern(std::span<const lr::StateId>(path).last(
              std::min(path.size(), memory.length - distances_[target] + 1)))
          .id;
    };
    paths.intern({&lr::start_state, 1});
    IdVector<lr::CopyId, lr::StateCopy> copies;
    while (copies.size() < paths.size()) {
      if (paths.size() > most_copies) return std::nullopt;
      const auto id = id_at<lr::CopyId>(copies.size());
      lr::StateCopy copy{paths[id].back()};
      automaton_[copy.original].for_each_transition([&](const lr::Transition& transition) {
        copy.targets.push_back(step(id, transition.target));
      });
      budget_.spend(2 + copy.targets.size() / 2);
      copies.add(std::move(copy));
    }
    return copies;
  }

  std::optional<Decider> decider_for(DeciderSearch& search, std::span<const lr::StateId> states,
                                     std::size_t most_tokens) {
    DeciderRequest request = request_.decider;
    request.most_tokens = most_tokens;
    std::optional<Decider> decider = search.run(request_.cell, states, request, budget_).decider;
    // Exact stacks can still give a cycle, or a path longer than the search went.
    if (decider && request.kind == Reach::Kind::bounded &&
        (decider->reach.kind != Reach::Kind::bounded || decider->reach.tokens > most_tokens)) {
      decider.reset();
    }
    return decider;
  }

  // A decider for each copy of the cell.
  std::optional<Singles> decide_each(const lr::SplitAutomaton& split, DeciderSearch& search) {
    Singles singles;
    for (const lr::StateId state : split.automaton.ids()) {
      if (split.originals[state] != request_.cell.state) continue;
      std::optional<Decider> decider =
          decider_for(search, {&state, 1}, request_.decider.most_tokens);
      if (!decider) return std::nullopt;
      singles.emplace_back(state, std::move(*decider));
    }
    return singles;
  }

  Split merge(const lr::SplitAutomaton& split, DeciderSearch& search, Singles& singles) {
    Reach reach{.splits_states = true};
    for (const auto& single : singles) reach = reach.join(single.second.reach);

    // Label 0 is for the other states.
    std::vector<std::vector<lr::StateId>> classes(1);
    std::vector<std::shared_ptr<Decider>> deciders(1);
    IdVector<lr::StateId, std::uint32_t> labels(split.automaton.size(), 0);
    for (auto& [state, decider] : singles) {
      std::uint32_t label = 1;
      for (; label < classes.size(); ++label) {
        classes[label].push_back(state);
        if (std::optional<Decider> shared = decider_for(search, classes[label], reach.tokens)) {
          decider = std::move(*shared);
          break;
        }
        classes[label].pop_back();
      }
      if (label == classes.size()) classes.push_back({state});
      deciders.resize(classes.size());
      decider.reach.splits_states = true;
      reach = reach.join(decider.reach);
      deciders[label] = std::make_shared<Decider>(std::move(decider));
      labels[state] = label;
    }

    IdVector<lr::StateId, std::uint32_t> merged_labels;
    Split result{merge_copies(automaton_, split, labels, merged_labels), {}, reach};
    for (const lr::StateId state : merged_labels.ids()) {
      if (merged_labels[state] != 0) result.deciders.emplace(state, deciders[merged_labels[state]]);
    }
    return result;
  }

  const StackGraphs& graphs_;
  const lr::Automaton& automaton_;
  SplitRequest request_;
  Budget& budget_;
  IdVector<lr::StateId, std::size_t> distances_;
};

}  // namespace

bool has_split(const StackGraphs& graphs, const SplitRequest& request, Budget& budget) {
  return Splitter(graphs, request, budget).has_split();
}

std::optional<Split> find_split(const StackGraphs& graphs, const SplitRequest& request,
                                Budget& budget) {
  return Splitter(graphs, request, budget).find_split();
}

}  // namespace takin::lookahead
