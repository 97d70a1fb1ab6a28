#include "analysis/lookahead/splitting.h"

#include <array>

namespace takin::lookahead {

// An automaton whose states before one state remember some of the stack, with its search.
struct SplitSearch::Refined {
  Refined(const StackGraphs& unsplit, lr::StateId of_state, std::size_t of_memory,
          lr::SplitAutomaton of_split)
      : state(of_state),
        memory(of_memory),
        split(std::move(of_split)),
        graphs(unsplit.grammar, split.automaton, unsplit.choices),
        search(graphs) {}

  lr::StateId state;
  std::size_t memory;  // Which of `memories`.
  lr::SplitAutomaton split;
  StackGraphs graphs;
  DeciderSearch search;
};

namespace {

using Refined = SplitSearch::Refined;

struct Memory {
  std::size_t length;  // How many states beneath the conflict's own are remembered.
  std::size_t visits;  // A state met this often in them is a loop, and is cut back to.
};

constexpr auto memories = std::to_array<Memory>(
    {{1, 2}, {2, 2}, {3, 2}, {4, 2}, {6, 2}, {9, 2}, {14, 2}, {24, 2}, {5, 3}, {9, 3}});

class Splitter {
public:
  Splitter(const StackGraphs& graphs, const Effort& effort, const lr::Cell& cell,
           const DeciderRequest& request, Budget& budget)
      : graphs_(graphs),
        automaton_(graphs.automaton),
        effort_(effort),
        cell_(cell),
        request_(request),
        budget_(budget) {}

  // Tries ever finer splits. `kept` is the last one that has worked, or run out of budget.
  std::optional<Split> run(std::unique_ptr<Refined>& kept) && {
    if (!has_several_stacks()) return std::nullopt;
    std::optional<Split> best;
    for (std::size_t memory = 0; memory < memories.size() && !budget_.is_spent(); ++memory) {
      const bool is_kept = kept && kept->state == cell_.state && kept->memory == memory;
      std::unique_ptr<Refined> made = is_kept ? nullptr : refine(memory);
      Refined* refined = is_kept ? kept.get() : made.get();
      if (refined == nullptr) continue;
      last_size_ = refined->split.automaton.size();
      std::optional<Singles> singles = decide_each(*refined);
      const bool is_dear = has_run_out_ && !request_.tries_all;
      if (made && (singles || is_dear)) kept = std::move(made);
      // A finer split would only be dearer.
      if (is_dear) break;
      if (!singles) continue;
      Reach reach;
      for (const auto& single : *singles) reach = reach.join(single.second.reach);
      best = merge(*refined, *singles, reach.tokens);
      if (request_.kind != Reach::Kind::bounded || reach.tokens <= 2) break;
      // More memory may lower the number of tokens.
      request_.most_tokens = reach.tokens - 1;
    }
    return best;
  }

private:
  using Singles = std::vector<std::pair<lr::StateId, Decider>>;

  // Whether several stacks lead to the cell. If not, there is nothing to remember.
  [[nodiscard]] bool has_several_stacks() const {
    std::span<const Vertex> sources = graphs_[0].predecessors(StackGraph::vertex(cell_.state));
    for (std::size_t left = automaton_.size(); sources.size() == 1 && left > 0; --left) {
      sources = graphs_[0].predecessors(sources.front());
    }
    return !sources.empty();
  }

  void find_distances() {
    distances_.resize(automaton_.size(), SIZE_MAX);
    distances_[cell_.state] = 0;
    std::vector<lr::StateId> order{cell_.state};
    for (std::size_t i = 0; i < order.size(); ++i) {
      for (const Vertex vertex : graphs_[0].predecessors(StackGraph::vertex(order[i]))) {
        const lr::StateId source = graphs_[0].state_id(vertex);
        if (distances_[source] != SIZE_MAX) continue;
        distances_[source] = distances_[order[i]] + 1;
        order.push_back(source);
      }
    }
  }

  // Null if it is too large, or no finer than the last.
  std::unique_ptr<Refined> refine(std::size_t index) {
    constexpr std::size_t steps_per_state = 10;  // Of the automaton and its graph.
    const Memory& memory = memories[index];
    if (memory.visits == unaffordable_visits_) return nullptr;
    if (std::cmp_less(budget_.left(), steps_per_state * automaton_.size())) {
      budget_.spend(static_cast<std::size_t>(budget_.left()) + 1);
      return nullptr;
    }
    if (distances_.empty()) find_distances();
    std::optional<IdVector<lr::CopyId, lr::StateCopy>> copies = remember(memory);
    if (!copies) unaffordable_visits_ = memory.visits;
    if (!copies || copies->size() == last_size_) return nullptr;
    for (const lr::StateCopy& copy : *copies) budget_.spend(steps_per_state + copy.targets.size());
    return std::make_unique<Refined>(graphs_, cell_.state, index,
                                     lr::assemble_copies(automaton_, std::move(*copies)));
  }

  // A copy is a path that ends in its state. Nothing if there would be too many.
  [[nodiscard]] std::optional<IdVector<lr::CopyId, lr::StateCopy>> remember(const Memory& memory) {
    // Past a point, more copies only cost memory.
    const auto most_copies = automaton_.size() + static_cast<std::size_t>(std::min<std::int64_t>(
                                                     effort_.scale(400), 40'000));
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

  std::optional<Decider> decider_for(Refined& refined, std::span<const lr::StateId> states,
                                     std::size_t most_tokens, Budget& budget) {
    DeciderRequest request = request_;
    request.most_tokens = most_tokens;
    Separation result = refined.search.run(cell_, states, request, budget);
    has_run_out_ = !result.decider && result.is_out_of_budget;
    // Exact stacks can still give a cycle, or a path longer than the search went.
    if (const auto& decider = result.decider;
        decider && request.kind == Reach::Kind::bounded &&
        (decider->reach.kind != Reach::Kind::bounded || decider->reach.tokens > most_tokens)) {
      return std::nullopt;
    }
    return std::move(result.decider);
  }

  // A decider for each copy of the cell.
  std::optional<Singles> decide_each(Refined& refined) {
    Singles singles;
    for (const lr::StateId state : refined.split.automaton.ids()) {
      if (refined.split.originals[state] != cell_.state) continue;
      std::optional<Decider> decider =
          decider_for(refined, {&state, 1}, request_.most_tokens, budget_);
      if (!decider) return std::nullopt;
      singles.emplace_back(state, std::move(*decider));
    }
    return singles;
  }

  // Copies of the cell that share a decider.
  struct Class {
    std::vector<lr::StateId> states;
    Decider decider;
  };

  // A failure here costs only states, so it gets little budget.
  std::vector<Class> classes_of(Refined& refined, Singles& singles, std::size_t most_tokens) {
    constexpr std::int64_t merging_steps = 300'000;
    std::vector<Class> alike;
    for (auto& [state, decider] : singles) {
      const regular::Dfa& dfa = decider.unmerged;
      const auto same = std::ranges::find_if(
          alike, [&](const Class& one) { return std::ranges::equal(one.decider.unmerged, dfa); });
      if (same == alike.end()) {
        alike.push_back({{state}, std::move(decider)});
        continue;
      }
      same->states.push_back(state);
      same->decider.reach = same->decider.reach.join(decider.reach);
      std::vector<RuleId>& delayed = same->decider.delayed_rules;
      delayed.insert(delayed.end(), decider.delayed_rules.begin(), decider.delayed_rules.end());
      sort_unique(delayed);
    }
    return budget_.lend(effort_.steps(merging_steps), [&](Budget& part) {
      std::vector<Class> classes;
      for (Class& one : alike) {
        const auto absorbs = [&](Class& other) {
          std::vector<lr::StateId> both = other.states;
          both.insert(both.end(), one.states.begin(), one.states.end());
          std::optional<Decider> shared = decider_for(refined, both, most_tokens, part);
          if (shared) other = {std::move(both), std::move(*shared)};
          return shared.has_value();
        };
        if (std::ranges::none_of(classes, absorbs)) classes.push_back(std::move(one));
      }
      return classes;
    });
  }

  Split merge(Refined& refined, Singles& singles, std::size_t most_tokens) {
    // Label 0 is for the other states.
    std::vector<std::shared_ptr<const Decider>> deciders(1);
    IdVector<lr::StateId, std::uint32_t> labels(refined.split.automaton.size(), 0);
    for (Class& one : classes_of(refined, singles, most_tokens)) {
      for (const lr::StateId state : one.states) {
        labels[state] = static_cast<std::uint32_t>(deciders.size());
      }
      one.decider.reach.splits_states = true;
      deciders.push_back(std::make_shared<Decider>(std::move(one.decider)));
    }
    IdVector<lr::StateId, std::uint32_t> merged_labels;
    const lr::SplitAutomaton merged =
        merge_copies(automaton_, refined.split, labels, merged_labels);

    IdVector<lr::StateId, Split::Copy> copies;
    IdSet<lr::StateId> copied(automaton_.size());
    for (const lr::StateId original : merged.originals) {
      copies.add(id_at<Split::Copy>(copied.insert(original) ? raw(original)
                                                            : automaton_.size() + copies.size()));
    }
    Split split{cell_};
    for (const lr::StateId state : copies.ids()) {
      if (merged_labels[state] != 0) split.deciders[copies[state]] = deciders[merged_labels[state]];
      merged.automaton[state].for_each_transition([&](const lr::Transition& transition) {
        if (raw(copies[transition.target]) < automaton_.size()) return;
        split.to_later_copies[{copies[state], merged.originals[transition.target]}] =
            copies[transition.target];
      });
    }
    return split;
  }

  const StackGraphs& graphs_;
  const lr::Automaton& automaton_;
  const Effort& effort_;
  const lr::Cell& cell_;
  DeciderRequest request_;
  Budget& budget_;
  IdVector<lr::StateId, std::size_t> distances_;
  std::size_t last_size_ = automaton_.size();
  std::size_t unaffordable_visits_ = 0;
  bool has_run_out_ = false;  // The last search for a decider.
};

}  // namespace

Split::Copy Split::after(Copy from, lr::StateId target) const {
  const auto later = to_later_copies.find({from, target});
  return later == to_later_copies.end() ? Copy{raw(target)} : later->second;
}

// The product of two refinements of one automaton refines both, so all deciders hold on it.
void make_split(const Split& split, DecidedTable& table,
                IdVector<lr::StateId, lr::StateId>& originals) {
  Interner<lr::CopyId, std::uint32_t> pairs;
  IdVector<lr::CopyId, lr::StateCopy> copies;
  pairs.intern(std::array{raw(lr::start_state), raw(lr::start_state)});
  while (copies.size() < pairs.size()) {
    const auto id = id_at<lr::CopyId>(copies.size());
    const Split::Copy own{pairs[id][1]};
    lr::StateCopy copy{lr::StateId{pairs[id][0]}};
    table.automaton[copy.original].for_each_transition([&](const lr::Transition& transition) {
      const Split::Copy target = split.after(own, originals[transition.target]);
      copy.targets.push_back(pairs.intern(std::array{raw(transition.target), raw(target)}).id);
    });
    copies.add(std::move(copy));
  }
  lr::SplitAutomaton product = lr::assemble_copies(table.automaton, std::move(copies));
  const auto older = std::exchange(originals, {});
  for (const lr::StateId state : product.originals) originals.add(older[state]);
  const IdVector<lr::StateId, lr::CopyId> pair_of = product.copies;
  table.adopt(std::move(product));
  for (const lr::StateId state : originals.ids()) {
    if (originals[state] != split.cell.state) continue;
    table.deciders[{state, split.cell.token}] =
        split.deciders.at(Split::Copy{pairs[pair_of[state]][1]});
  }
}

SplitSearch::SplitSearch(const StackGraphs& graphs, const Effort& effort)
    : graphs_(&graphs), effort_(&effort) {}
SplitSearch::~SplitSearch() = default;

std::optional<Split> SplitSearch::find(const lr::Cell& cell, const DeciderRequest& request,
                                       Budget& budget) {
  return Splitter(*graphs_, *effort_, cell, request, budget).run(kept_);
}

}  // namespace takin::lookahead
