#include "tools/covers/tidy.h"

#include <map>

#include "base/interner.h"

namespace takin::covers {
namespace {

using Goals = IdVector<GoalId, Goal>;
using Renaming = IdVector<GoalId, GoalId>;

std::vector<Element> renamed(std::vector<Element> elements, const Renaming& names) {
  for (Element& element : elements) {
    if (element.kind == Element::Kind::goal) element.id = raw(names[GoalId{element.id}]);
  }
  return elements;
}

// Those that the start symbol reaches, depth first, so that each stands near its first use.
Goals reachable_goals(Goals goals) {
  Renaming names(goals.size(), none<GoalId>);
  Goals kept;
  for (std::vector pending{GoalId{0}}; !pending.empty();) {
    const GoalId id = pending.back();
    pending.pop_back();
    if (names[id] != none<GoalId>) continue;
    names[id] = kept.add(std::move(goals[id]));
    const auto first_new = static_cast<std::ptrdiff_t>(pending.size());
    for (const Alternative& alternative : kept[names[id]].alternatives) {
      for (const Element& element : alternative.elements) {
        if (element.kind == Element::Kind::goal) pending.push_back(GoalId{element.id});
      }
    }
    // The rest of a nonterminal comes before the others that it uses.
    std::reverse(pending.begin() + first_new, pending.end());
    std::stable_partition(pending.begin() + first_new, pending.end(),
                          [&](GoalId used) { return goals[used].is_whole; });
  }
  for (Goal& goal : kept) {
    for (Alternative& alternative : goal.alternatives) {
      alternative.elements = renamed(std::move(alternative.elements), names);
    }
  }
  return kept;
}

// The coarsest classes whose members have equal rules, as in the minimisation of a DFA. The `exact`
// goals must also have equal lookaheads.
Renaming equal_goals(const Goals& goals, const IdSet<GoalId>& exact, Meter& meter) {
  enum class RightSideId : std::uint32_t {};
  Renaming names(goals.size(), GoalId{0});
  for (std::size_t count = 1;;) {
    Interner<RightSideId, std::uint32_t> right_sides;
    Interner<GoalId, std::uint32_t> classes;
    Renaming refined;
    for (const GoalId id : goals.ids()) {
      std::vector<std::uint32_t> key;
      for (const auto& [elements, lookaheads] : goals[id].alternatives) {
        std::vector<std::uint32_t> words;
        for (const auto [kind, number] : renamed(elements, names)) {
          words.push_back(4 * number + static_cast<std::uint32_t>(kind));
        }
        for (std::size_t i = 0; exact.contains(id) && i < lookaheads.size(); ++i) {
          words.push_back(4 * raw(lookaheads[i]) + 3);
        }
        meter.spend(40 + words.size());
        key.push_back(raw(right_sides.intern(words).id));
      }
      sort_unique(key);
      key.push_back(raw(names[id]));
      refined.add(classes.intern(key).id);
    }
    names = std::move(refined);
    if (std::exchange(count, classes.size()) == classes.size()) return names;
  }
}

Goals quotient_of(const Goals& goals, const Renaming& names) {
  Goals merged;
  for (const GoalId id : goals.ids()) {
    const Goal& member = goals[id];
    if (raw(names[id]) == merged.size()) merged.add({member.symbol, member.is_whole});
    Goal& goal = merged[names[id]];
    if (member.is_whole && !std::exchange(goal.is_whole, true)) goal.symbol = member.symbol;
    for (const auto& [elements, lookaheads] : member.alternatives) {
      std::vector<Element> right_side = renamed(elements, names);
      auto same = std::ranges::find(goal.alternatives, right_side, &Alternative::elements);
      if (same == goal.alternatives.end()) same = goal.alternatives.insert(same, {right_side, {}});
      same->lookaheads.insert(same->lookaheads.end(), lookaheads.begin(), lookaheads.end());
      sort_unique(same->lookaheads);
    }
  }
  return merged;
}

bool has_shared_lookahead(const Goal& goal) {
  StringSet all;
  for (const Alternative& alternative : goal.alternatives) {
    all.insert(all.end(), alternative.lookaheads.begin(), alternative.lookaheads.end());
  }
  std::ranges::sort(all);
  return std::ranges::adjacent_find(all) != all.end();
}

Goals merge_equal(const Goals& goals, Selection selection, Meter& meter) {
  for (IdSet<GoalId> exact(goals.size());;) {
    const Renaming names = equal_goals(goals, exact, meter);
    Goals merged = quotient_of(goals, names);
    if (selection == Selection::by_context) return merged;
    IdVector<GoalId, std::uint8_t> is_unclear;
    for (const Goal& goal : merged) is_unclear.add(has_shared_lookahead(goal) ? 1 : 0);
    bool grows = false;
    for (const GoalId id : goals.ids()) grows |= is_unclear[names[id]] != 0 && exact.insert(id);
    if (!grows) return merged;
  }
}

class Inliner {
public:
  Inliner(Goals& goals, Meter& meter) : goals_(goals), meter_(meter), uses_(goals.size(), 0) {
    for (const Goal& goal : goals) {
      for (const Alternative& alternative : goal.alternatives) count_uses(alternative, 1);
    }
  }

  // Leaves the inlined goals unreachable.
  void run() {
    for (const GoalId id : goals_.ids()) {
      if (id != GoalId{0} && uses_[id] == 0) continue;
      std::vector<Alternative>& alternatives = goals_[id].alternatives;
      for (std::size_t i = 0; i < alternatives.size(); ++i) {
        while (inline_one(id, i)) meter_.spend(100 + 4 * alternatives[i].elements.size());
      }
    }
  }

private:
  void count_uses(const Alternative& alternative, int change) {
    for (const Element& element : alternative.elements) {
      if (element.kind == Element::Kind::goal) uses_[GoalId{element.id}] += change;
    }
  }

  [[nodiscard]] bool is_inlined(GoalId id, bool at_head) const {
    const Goal& goal = goals_[id];
    const auto recurs = [&](const Alternative& alternative) {
      return std::ranges::any_of(alternative.elements, [&](Element one) { return one.is(id); });
    };
    return !goal.is_whole && (goal.alternatives.size() == 1 || (at_head && uses_[id] == 1)) &&
           std::ranges::none_of(goal.alternatives, recurs);
  }

  bool inline_one(GoalId user, std::size_t index) {
    std::vector<Alternative>& alternatives = goals_[user].alternatives;
    const Alternative outer = alternatives[index];
    for (auto at = outer.elements.begin(); at != outer.elements.end(); ++at) {
      const GoalId inner{at->id};
      if (!at->is(inner) || !is_inlined(inner, at == outer.elements.begin())) continue;
      std::vector<Alternative> replacements = goals_[inner].alternatives;
      for (Alternative& replacement : replacements) {
        if (uses_[inner] == 1) count_uses(replacement, -1);
        replacement.elements.insert(replacement.elements.begin(), outer.elements.begin(), at);
        replacement.elements.insert(replacement.elements.end(), at + 1, outer.elements.end());
        if (replacements.size() == 1) replacement.lookaheads = outer.lookaheads;
      }
      for (const Alternative& replacement : replacements) count_uses(replacement, 1);
      count_uses(outer, -1);
      const auto place =
          alternatives.erase(alternatives.begin() + static_cast<std::ptrdiff_t>(index));
      alternatives.insert(place, replacements.begin(), replacements.end());
      return true;
    }
    return false;
  }

  Goals& goals_;
  Meter& meter_;
  IdVector<GoalId, int> uses_;
};

}  // namespace

Goals tidy(Goals goals, Selection selection, Meter& meter) {
  for (std::size_t count = SIZE_MAX; std::exchange(count, goals.size()) != goals.size();) {
    goals = merge_equal(goals, selection, meter);
    Inliner(goals, meter).run();
    goals = reachable_goals(std::move(goals));
  }
  return goals;
}

}  // namespace takin::covers
