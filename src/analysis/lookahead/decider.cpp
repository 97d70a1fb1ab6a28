#include "analysis/lookahead/decider.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "base/digraph.h"

namespace takin::lookahead {
namespace {

using regular::Dfa;

struct Outcomes {
  std::set<std::uint32_t> actions;
  void insert(const Outcomes& other) { actions.insert(other.actions.begin(), other.actions.end()); }
};

// Makes a decision of each state that leads to only one, and cuts those that lead to none.
void decide_early(Dfa& dfa) {
  IdVector<regular::StateId, Outcomes> outcomes(dfa.size());
  for (const regular::StateId id : dfa.ids()) {
    if (dfa[id].edges.empty()) outcomes[id].actions = {dfa[id].output};
  }
  close_over(successors(dfa), outcomes);
  for (const regular::StateId id : dfa.ids()) {
    const auto& actions = outcomes[id].actions;
    if (!actions.empty()) dfa[id].output = *actions.begin();
    std::erase_if(dfa[id].edges, [&](const regular::Edge& edge) {
      return actions.size() < 2 || outcomes[edge.target].actions.empty();
    });
  }
}

// Two states that never disagree on a letter can be one, since a missing edge means bad input.
class Merger {
public:
  Merger(Dfa dfa, const Letters& letters) : dfa_(std::move(dfa)), letters_(letters) {}

  Dfa run() && {
    const auto is_inner = [&](regular::StateId id) {
      return id != regular::start_state && !dfa_[id].edges.empty();
    };
    for (const regular::StateId later : dfa_.ids()) {
      for (const regular::StateId earlier : IdRange<regular::StateId>(0, raw(later))) {
        if (is_inner(earlier) && is_inner(later)) try_merge(earlier, later);
      }
    }
    return std::move(dfa_);
  }

private:
  // Gives `into` the edges of `from` that it lacks, and lists the targets that must then merge.
  bool absorb(regular::State& into, const regular::State& from,
              std::vector<std::pair<regular::StateId, regular::StateId>>& pending) const {
    if (into.edges.empty() || from.edges.empty() ||
        letters_.asks_context(into) != letters_.asks_context(from)) {
      return false;
    }
    std::vector<regular::Edge> edges = into.edges;
    for (const regular::Edge& edge : from.edges) {
      if (const regular::StateId own = into.after(edge.letter); own != none<regular::StateId>) {
        pending.emplace_back(own, edge.target);
      } else {
        edges.push_back(edge);
      }
    }
    std::ranges::sort(edges, {}, &regular::Edge::letter);
    into.edges = std::move(edges);
    return true;
  }

  void try_merge(regular::StateId one, regular::StateId other) {
    std::map<regular::StateId, regular::StateId> merged_into;
    std::map<regular::StateId, regular::State> changed;
    const auto find = [&](regular::StateId id) {
      while (merged_into.contains(id)) id = merged_into[id];
      return id;
    };
    for (std::vector pending{std::pair(one, other)}; !pending.empty();) {
      const auto [into, from] =
          std::minmax({find(pending.back().first), find(pending.back().second)});
      pending.pop_back();
      if (into == from) continue;
      merged_into[from] = into;
      if (!absorb(changed.try_emplace(into, dfa_[into]).first->second,
                  changed.try_emplace(from, dfa_[from]).first->second, pending)) {
        return;
      }
    }
    for (auto& [id, state] : changed) {
      dfa_[id] = merged_into.contains(id) ? regular::State() : std::move(state);
    }
    for (regular::State& state : dfa_) {
      for (regular::Edge& edge : state.edges) edge.target = find(edge.target);
    }
  }

  Dfa dfa_;
  Letters letters_;
};

}  // namespace

Reach Reach::join(const Reach& other) const {
  return {std::max(kind, other.kind), std::max(tokens, other.tokens),
          splits_states || other.splits_states};
}

std::string Reach::method() const {
  if (kind == Kind::bounded) return fmt::format("{}({})", splits_states ? "LR" : "LALR", tokens);
  return kind == Kind::regular ? "LR-regular" : "LR-nested";
}

bool counts_brackets(const Dfa& dfa, const Letters& letters) {
  return std::ranges::any_of(dfa, [&](const regular::State& state) {
    return std::ranges::any_of(state.edges, [&](const regular::Edge& edge) {
      return letters.is_context(edge.letter) ||
             (letters.is_group(edge.letter) && !dfa[edge.target].edges.empty());
    });
  });
}

Decider make_decider(const Grammar& grammar, Dfa dfa) {
  constexpr std::size_t most_to_merge = 300;
  const Letters letters(grammar);
  const std::optional<std::size_t> depth = height(dfa);
  const bool is_nested = counts_brackets(dfa, letters);
  // A conflict that one token decides after all is still a conflict of the LALR(1) table.
  Reach reach{Reach::Kind::bounded, std::max<std::size_t>(depth.value_or(0), 2)};
  if (is_nested || !depth) reach = {is_nested ? Reach::Kind::nested : Reach::Kind::regular};

  decide_early(dfa);
  Dfa unmerged = dfa = minimise(reachable_part(dfa)).dfa;
  // Merging can close a cycle, which would spoil a bound on how far the lexer runs ahead.
  if (!depth && dfa.size() <= most_to_merge) {
    dfa = reachable_part(Merger(std::move(dfa), letters).run());
    decide_early(dfa);
  }
  // There is no need to skip a group that decides by being there.
  for (regular::State& state : dfa) {
    for (regular::Edge& edge : state.edges) {
      if (letters.is_group(edge.letter) && dfa[edge.target].edges.empty()) {
        edge.letter = Letters::token(letters.first_token(edge.letter));
      }
    }
    std::ranges::sort(state.edges, {}, &regular::Edge::letter);
  }
  return {minimise(reachable_part(dfa)).dfa, reach, std::move(unmerged)};
}

}  // namespace takin::lookahead
