#include "analysis/lr/minimal.h"

#include <deque>

#include "analysis/lr/annotations.h"
#include "analysis/lr/lookaheads.h"
#include "analysis/lr/split.h"

namespace takin::lr {
namespace {

class MinimalBuilder {
public:
  MinimalBuilder(const Grammar& grammar, const Automaton& lalr)
      : grammar_(grammar),
        lalr_(lalr),
        flow_(grammar, lalr),
        annotations_(annotate(grammar, lalr, flow_)),
        copies_of_(lalr.size()) {
    for (const StateId state : lalr.ids()) filters_.add(filter_for(state));
  }

  Automaton run() && {
    add_copy(start_state, KernelLookaheads(1, grammar_.no_tokens()));
    while (!pending_.empty()) {
      const CopyId id = pending_.front();
      pending_.pop_front();
      contexts_[id].is_pending = false;
      connect(id);
    }
    Automaton automaton = assemble_copies(lalr_, std::move(copies_)).automaton;
    set_lalr_lookaheads(grammar_, automaton);
    return automaton;
  }

private:
  struct Context {
    KernelLookaheads lookaheads;
    std::vector<Dominant> dominants;  // One for each annotation of the state.
    bool is_pending = true;
  };

  // The lookaheads that some annotation asks about.
  [[nodiscard]] KernelLookaheads filter_for(StateId state) const {
    KernelLookaheads filter(lalr_[state].kernel.size(), grammar_.no_tokens());
    for (const Annotation& annotation : annotations_[state]) {
      for (const auto& contribution : annotation.contributions) {
        for (const KernelIndex index : contribution.items) filter[index].insert(annotation.token);
      }
    }
    return filter;
  }

  [[nodiscard]] std::vector<Dominant> dominants(StateId state,
                                                const KernelLookaheads& lookaheads) const {
    std::vector<Dominant> result;
    for (const Annotation& annotation : annotations_[state]) {
      result.push_back(dominant_action(grammar_, annotation, lookaheads));
    }
    return result;
  }

  CopyId add_copy(StateId state, KernelLookaheads lookaheads) {
    const CopyId id = copies_.add({state});
    std::vector<Dominant> actions = dominants(state, lookaheads);
    contexts_.add({std::move(lookaheads), std::move(actions)});
    copies_of_[state].push_back(id);
    pending_.push_back(id);
    entries_ += lalr_[state].kernel.size() + lalr_[state].shifts.size() + lalr_[state].gotos.size();
    check_size(copies_.size(), entries_, "minimal LR(1)");
    set_count_ += lalr_[state].kernel.size() + lalr_[state].reductions.size();
    check_set_count(grammar_, set_count_);
    return id;
  }

  void connect(CopyId id) {
    const std::vector<CopyId> old_targets = std::move(copies_[id].targets);
    std::vector<CopyId> targets;
    lalr_[copies_[id].original].for_each_transition([&](const Transition& transition) {
      const CopyId old = old_targets.empty() ? none<CopyId> : old_targets[targets.size()];
      targets.push_back(successor(id, transition.target, old));
    });
    copies_[id].targets = std::move(targets);
  }

  // Prefers `old`, the copy that this transition led to before its source's lookaheads grew.
  CopyId successor(CopyId source, StateId target, CopyId old) {
    if (annotations_[target].empty() && !copies_of_[target].empty()) return copies_of_[target][0];
    KernelLookaheads lookaheads =
        flow_.pass_on(copies_[source].original, contexts_[source].lookaheads, target);
    for (const KernelIndex index : lookaheads.ids()) {
      lookaheads[index].intersect(filters_[target][index]);
    }
    const std::vector<Dominant> actions = dominants(target, lookaheads);
    if (old != none<CopyId> && try_merge(old, lookaheads, actions)) return old;
    for (const CopyId candidate : copies_of_[target]) {
      if (try_merge(candidate, lookaheads, actions)) return candidate;
    }
    return add_copy(target, std::move(lookaheads));
  }

  // Reducing where there was no action only delays a syntax error, so that agrees with anything.
  static bool agree(std::span<const Dominant> one, std::span<const Dominant> other) {
    return std::ranges::equal(one, other, [](Dominant a, Dominant b) {
      return a == b || a == Dominant::no_action || b == Dominant::no_action;
    });
  }

  bool try_merge(CopyId id, const KernelLookaheads& lookaheads, std::span<const Dominant> actions) {
    Context& context = contexts_[id];
    if (!agree(context.dominants, actions)) return false;
    bool grew = false;
    for (const KernelIndex index : lookaheads.ids()) {
      if (context.lookaheads[index].insert(lookaheads[index])) grew = true;
    }
    if (grew) {
      context.dominants = dominants(copies_[id].original, context.lookaheads);
      if (!std::exchange(context.is_pending, true)) pending_.push_back(id);
    }
    return true;
  }

  const Grammar& grammar_;
  const Automaton& lalr_;
  LookaheadFlow flow_;
  IdVector<StateId, std::vector<Annotation>> annotations_;
  IdVector<StateId, KernelLookaheads> filters_;
  IdVector<StateId, std::vector<CopyId>> copies_of_;
  IdVector<CopyId, StateCopy> copies_;
  IdVector<CopyId, Context> contexts_;
  std::deque<CopyId> pending_;
  std::size_t entries_ = 0;
  std::size_t set_count_ = 0;
};

}  // namespace

Automaton build_minimal_lr1(const Grammar& grammar, const Automaton& lalr) {
  return MinimalBuilder(grammar, lalr).run();
}

}  // namespace takin::lr
