#include "front/lowering/written_rule.h"

namespace takin::front {

std::optional<std::vector<LeafId>> WrittenRule::numbered(int number, LeafId action) const {
  const std::vector<Part>& parts = sequences[action == none<LeafId> ? 0 : leaves[action].sequence];
  const auto index = static_cast<std::size_t>(number) - 1;
  if (index >= parts.size() || parts[index].is_compound || parts[index].end > action) {
    return std::nullopt;
  }
  const IdRange<LeafId> range(raw(parts[index].begin), raw(parts[index].end));
  std::vector found(range.begin(), range.end());
  std::erase_if(found, [&](LeafId leaf) { return leaves[leaf].is_mark; });
  return found;
}

std::vector<LeafId> WrittenRule::named(std::string_view name, LeafId action) const {
  std::vector<LeafId> found;
  for (const LeafId leaf : leaves.ids()) {
    if (leaf < action && leaves[leaf].use.label == name) found.push_back(leaf);
  }
  return found;
}

std::vector<LeafId> WrittenRule::first_symbols(StepId entry) const {
  StepWalker walker(*this);
  std::vector<LeafId> found;
  for (std::vector pending{entry}; !pending.empty();) {
    const std::vector<LeafId> firsts = walker.leaves_from(pending.back());
    pending.pop_back();
    for (const LeafId leaf : firsts) {
      if (leaf != none<LeafId> && leaves[leaf].is_mark) {
        pending.push_back(next(leaves[leaf].step));
      } else {
        found.push_back(leaf);
      }
    }
  }
  return found;
}

bool WrittenRule::may_skip(LeafId leaf, StepId entry) const {
  const StepId own = leaves[leaf].step;
  const auto jumps_over = [&](StepId step) {
    return !steps[step].next.empty() && steps[step].next.back() > own;
  };
  return entry > own || std::ranges::any_of(IdRange<StepId>(raw(entry), raw(own)), jumps_over);
}

bool WrittenRule::are_exclusive(std::span<const LeafId> some) const {
  if (some.size() < 2) return true;
  IdSet<StepId> after_one(steps.size() + 1);
  for (const LeafId leaf : some) after_one.insert(next(leaves[leaf].step));
  for (const StepId step : steps.ids()) {
    if (!after_one.contains(step)) continue;
    if (std::ranges::binary_search(some, steps[step].leaf)) return false;
    if (steps[step].leaf != none<LeafId>) after_one.insert(next(step));
    for (const StepId target : steps[step].next) after_one.insert(target);
  }
  return true;
}

std::vector<LeafId> StepWalker::leaves_from(StepId start) {
  std::vector<LeafId> found;
  for (std::vector pending{start}; !pending.empty(); ++steps_taken_) {
    const StepId id = pending.back();
    pending.pop_back();
    if (std::exchange(visits_[id], visit_) == visit_) continue;
    if (id == rule_.end()) {
      found.push_back(none<LeafId>);
    } else if (const WrittenRule::Step& step = rule_.steps[id]; step.leaf != none<LeafId>) {
      found.push_back(step.leaf);
    } else {
      pending.insert(pending.end(), step.next.rbegin(), step.next.rend());
    }
  }
  return found;
}

}  // namespace takin::front
