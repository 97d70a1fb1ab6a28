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

IdVector<lr::StateId, std::size_t> distances_to(const lr::Automaton& automaton,
                                                lr::StateId target) {
  const auto sources = lr::predecessors(automaton);
  IdVector<lr::StateId, std::size_t> distances(automaton.size(), SIZE_MAX);
  distances[target] = 0;
  std::vector<lr::StateId> order{target};
  for (std::size_t i = 0; i < order.size(); ++i) {
    for (const lr::StateId source : sources[order[i]]) {
      if (distances[source] != SIZE_MAX) continue;
      distances[source] = distances[order[i]] + 1;
      order.push_back(source);
    }
  }
  return distances;
}

class Splitter {
public:
  Splitter(const Grammar& grammar, const lr::Automaton& automaton,
           std::span<const Brackets> choices, SplitRequest request)
      : grammar_(grammar),
        automaton_(automaton),
        choices_(choices),
        request_(std::move(request)),
        distances_(distances_to(automaton, request_.cell.state)) {}

  std::optional<Split> run() && {
    std::optional<Split> best;
    std::size_t last_size = automaton_.size();
    std::size_t unaffordable_visits = 0;
    for (const Memory& memory : memories) {
      if (request_.effort.is_interrupted()) break;
      if (memory.visits == unaffordable_visits) continue;
      std::optional<IdVector<lr::CopyId, lr::StateCopy>> copies = remember(memory);
      if (!copies) unaffordable_visits = memory.visits;
      if (!copies || std::exchange(last_size, copies->size()) == copies->size()) continue;
      if (std::optional<Split> split =
              decide(lr::assemble_copies(automaton_, std::move(*copies)))) {
        best = std::move(split);
      }
      // More memory may lower the number of tokens.
      if (best && (request_.kind != Reach::Kind::bounded || best->reach.tokens <= 2)) break;
      if (best) request_.most_tokens = best->reach.tokens - 1;
    }
    return best;
  }

private:
  // A copy is a path that ends in its state. Nothing if there would be too many.
  [[nodiscard]] std::optional<IdVector<lr::CopyId, lr::StateCopy>> remember(
      const Memory& memory) const {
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
      copies.add(std::move(copy));
    }
    return copies;
  }

  [[nodiscard]] std::optional<Split> decide(const lr::SplitAutomaton& split) const {
    const DeciderSearch search(grammar_, split.automaton, choices_);
    const auto decider_for = [&](std::span<const lr::StateId> states, std::size_t most_tokens) {
      std::optional<Decider> decider = search
                                           .run(request_.cell, states, request_.kind,
                                                request_.effort, request_.steps, most_tokens)
                                           .decider;
      // Exact stacks can still give a cycle, or a path longer than the search went.
      if (decider && request_.kind == Reach::Kind::bounded &&
          (decider->reach.kind != Reach::Kind::bounded || decider->reach.tokens > most_tokens)) {
        decider.reset();
      }
      return decider;
    };
    Reach reach{.splits_states = true};
    std::vector<std::pair<lr::StateId, Decider>> singles;
    for (const lr::StateId state : split.automaton.ids()) {
      if (split.originals[state] != request_.cell.state) continue;
      std::optional<Decider> decider = decider_for({&state, 1}, request_.most_tokens);
      if (!decider) return std::nullopt;
      reach = reach.join(decider->reach);
      singles.emplace_back(state, std::move(*decider));
    }

    // Label 0 is for the other states.
    std::vector<std::vector<lr::StateId>> classes(1);
    std::vector<std::shared_ptr<Decider>> deciders(1);
    IdVector<lr::StateId, std::uint32_t> labels(split.automaton.size(), 0);
    for (auto& [state, decider] : singles) {
      std::uint32_t label = 1;
      for (; label < classes.size(); ++label) {
        classes[label].push_back(state);
        if (std::optional<Decider> shared = decider_for(classes[label], reach.tokens)) {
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

  const Grammar& grammar_;
  const lr::Automaton& automaton_;
  std::span<const Brackets> choices_;
  SplitRequest request_;
  IdVector<lr::StateId, std::size_t> distances_;
};

}  // namespace

std::optional<Split> find_split(const Grammar& grammar, const lr::Automaton& automaton,
                                std::span<const Brackets> choices, const SplitRequest& request) {
  return Splitter(grammar, automaton, choices, request).run();
}

}  // namespace takin::lookahead
