#include "analysis/lr/annotations.h"

#include "analysis/lr/precedence.h"
#include "base/interner.h"

namespace takin::lr {
namespace {

using Contribution = Annotation::Contribution;

template <class IsPresent>
Dominant dominant_of(const Grammar& grammar, const Annotation& annotation, IsPresent is_present) {
  Cell cell{.token = annotation.token, .shifts = annotation.shifts, .rules = {}};
  for (const Contribution& contribution : annotation.contributions) {
    if (contribution.always || is_present(contribution)) cell.rules.push_back(contribution.rule);
  }
  if (apply_precedence(grammar, cell)) return Dominant::error;
  if (cell.shifts) return Dominant::shift;
  return cell.rules.empty() ? Dominant::no_action : Dominant{raw(cell.rules.front())};
}

// "No action" counts as an outcome here: a successor must learn that the action is there.
bool is_stable(const Grammar& grammar, const Annotation& annotation) {
  constexpr std::size_t most_to_try = 6;
  const std::span contributions = annotation.contributions;
  if (std::ranges::all_of(contributions, &Contribution::always)) return true;
  if (contributions.size() > most_to_try) return false;
  const auto dominant_for = [&](unsigned subset) {
    return dominant_of(grammar, annotation, [&](const Contribution& contribution) {
      return ((subset >> (&contribution - contributions.data())) & 1U) != 0;
    });
  };
  const Dominant with_none = dominant_for(0);
  for (unsigned subset = 1; subset < 1U << contributions.size(); ++subset) {
    if (dominant_for(subset) != with_none) return false;
  }
  return true;
}

class Annotator {
public:
  Annotator(const Grammar& grammar, const Automaton& lalr, LookaheadFlow& flow)
      : grammar_(grammar), lalr_(lalr), flow_(flow), annotations_(lalr.size()) {}

  IdVector<StateId, std::vector<Annotation>> run() && {
    for (const Cell& cell : find_conflicts(lalr_)) {
      Annotation annotation{cell.token, cell.shifts, {}};
      for (const RuleId rule : cell.rules) {
        contribute(annotation, rule, cell.state, std::vector{grammar_.last_item(rule)});
      }
      add(cell.state, std::move(annotation));
    }
    const Rows<StateId, StateId> sources = predecessors(lalr_);
    while (!pending_.empty()) {
      const auto [state, index] = pending_.back();
      pending_.pop_back();
      for (const StateId predecessor : sources[state]) {
        add(predecessor, move_back(annotations_[state][index], state, predecessor));
      }
    }
    return std::move(annotations_);
  }

private:
  enum class Key : std::uint32_t {};

  // Adds `rule` as present if the token is in the lookahead of any of these closure items.
  void contribute(Annotation& annotation, RuleId rule, StateId state,
                  std::span<const ItemId> items) {
    Contribution contribution{rule, false};
    for (const ItemId item : items) {
      const LookaheadSources& from = flow_.sources(state, item);
      if (from.spontaneous.contains(annotation.token)) {
        annotation.contributions.push_back({rule, true});
        return;
      }
      for (const KernelIndex index : from.inherited) contribution.items.push_back(index);
    }
    sort_unique(contribution.items);
    if (!contribution.items.empty()) annotation.contributions.push_back(std::move(contribution));
  }

  Annotation move_back(const Annotation& annotation, StateId state, StateId predecessor) {
    Annotation moved{annotation.token, annotation.shifts, {}};
    for (const Contribution& contribution : annotation.contributions) {
      if (contribution.always) {
        moved.contributions.push_back(contribution);
        continue;
      }
      items_.clear();
      for (const KernelIndex index : contribution.items) {
        items_.push_back(previous(lalr_[state].kernel[raw(index)]));
      }
      contribute(moved, contribution.rule, predecessor, items_);
    }
    return moved;
  }

  void add(StateId state, Annotation annotation) {
    if (is_stable(grammar_, annotation)) return;
    key_ = {raw(state), raw(annotation.token), annotation.shifts ? 1U : 0U};
    for (const Contribution& contribution : annotation.contributions) {
      key_.push_back(raw(contribution.rule));
      key_.push_back(static_cast<std::uint32_t>(contribution.items.size()));
      for (const KernelIndex index : contribution.items) key_.push_back(raw(index));
    }
    if (!seen_.intern(key_).is_new) return;
    check_size(0, seen_.value_count(), "minimal LR(1)");
    pending_.emplace_back(state, annotations_[state].size());
    annotations_[state].push_back(std::move(annotation));
  }

  const Grammar& grammar_;
  const Automaton& lalr_;
  LookaheadFlow& flow_;
  IdVector<StateId, std::vector<Annotation>> annotations_;
  Interner<Key, std::uint32_t> seen_;
  std::vector<std::pair<StateId, std::size_t>> pending_;

  // Scratch space.
  std::vector<ItemId> items_;
  std::vector<std::uint32_t> key_;
};

}  // namespace

Dominant dominant_action(const Grammar& grammar, const Annotation& annotation,
                         const KernelLookaheads& lookaheads) {
  return dominant_of(grammar, annotation, [&](const Contribution& contribution) {
    return std::ranges::any_of(contribution.items, [&](KernelIndex index) {
      return lookaheads[index].contains(annotation.token);
    });
  });
}

IdVector<StateId, std::vector<Annotation>> annotate(const Grammar& grammar, const Automaton& lalr,
                                                    LookaheadFlow& flow) {
  return Annotator(grammar, lalr, flow).run();
}

}  // namespace takin::lr
