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

// Whether the edge is on a group, and the opener alone would not do as well.
bool needs_group(const Dfa& dfa, const regular::State& state, const regular::Edge& edge,
                 const Letters& letters) {
  if (!letters.is_group(edge.letter)) return false;
  const regular::StateId if_unclosed =
      state.after(Letters::token(letters.first_token(edge.letter)));
  return !dfa[edge.target].edges.empty() ||
         (if_unclosed != none<regular::StateId> && if_unclosed != edge.target);
}

// There is no need to skip a group that decides by being there.
template <class Wanted>
void drop_needless_groups(Dfa& dfa, const Letters& letters, Wanted is_wanted) {
  for (regular::State& state : dfa) {
    std::vector<regular::Edge> edges = state.edges;
    for (regular::Edge& edge : edges) {
      const SymbolId opener = letters.first_token(edge.letter);
      if (letters.is_group(edge.letter) && is_wanted(opener) &&
          !needs_group(dfa, state, edge, letters)) {
        edge.letter = Letters::token(opener);
      }
    }
    std::ranges::sort(edges, {}, &regular::Edge::letter);
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
    state.edges = std::move(edges);
  }
}

}  // namespace

Reach Reach::join(const Reach& other) const {
  if (kind == Kind::mirror || other.kind == Kind::mirror) return kind > other.kind ? *this : other;
  return {std::max(kind, other.kind), std::max(tokens, other.tokens),
          splits_states || other.splits_states};
}

std::string Reach::method() const {
  if (kind == Kind::bounded) return fmt::format("{}({})", splits_states ? "LR" : "LALR", tokens);
  if (kind == Kind::mirror) return fmt::format("RL({})", tokens);
  if (kind == Kind::counting) return "LR(PDT)";
  return kind == Kind::regular ? "LR-regular" : "LR-nested";
}

bool counts_brackets(const Dfa& dfa, const Letters& letters) {
  return std::ranges::any_of(dfa, [&](const regular::State& state) {
    return std::ranges::any_of(state.edges, [&](const regular::Edge& edge) {
      return letters.is_context(edge.letter) || needs_group(dfa, state, edge, letters);
    });
  });
}

bool needs_error_token(const Dfa& dfa) {
  const auto decisions_without = [&](regular::Letter letter) {
    IdSet<regular::StateId> reached(dfa.size());
    std::size_t count = 0;
    for (std::vector pending{regular::start_state}; !pending.empty();) {
      const regular::State& state = dfa[pending.back()];
      pending.pop_back();
      if (state.edges.empty()) ++count;
      for (const regular::Edge& edge : state.edges) {
        if (edge.letter != letter && reached.insert(edge.target)) pending.push_back(edge.target);
      }
    }
    return count;
  };
  return decisions_without(Letters::token(error_token)) <
         decisions_without(Letters::token(none<SymbolId>));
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
  drop_needless_groups(dfa, letters, [](SymbolId) { return true; });
  return {minimise(reachable_part(dfa)).dfa, reach, std::move(unmerged)};
}

Decider make_decider(const Grammar& grammar, Dfa dfa, const Counter& counter) {
  const Letters letters(grammar);
  decide_early(dfa);
  dfa = minimise(reachable_part(dfa)).dfa;
  const bool counts = std::ranges::any_of(dfa, [&](const regular::State& state) {
    return std::ranges::any_of(state.edges, [&](const regular::Edge& edge) {
      return needs_group(dfa, state, edge, letters) &&
             counter.opens(letters.first_token(edge.letter));
    });
  });
  if (!counts) {
    drop_needless_groups(dfa, letters, [&](SymbolId opener) { return counter.opens(opener); });
  }
  Decider decider = make_decider(grammar, std::move(dfa));
  if (!counts) return decider;
  decider.reach = {Reach::Kind::counting};
  decider.counter = counter;
  return decider;
}

}  // namespace takin::lookahead
