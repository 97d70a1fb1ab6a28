#include "analysis/lookahead/separator.h"

#include <deque>
#include <map>

namespace takin::lookahead {
namespace {

class Separator {
public:
  Separator(const StackGraph& graph, const lr::Cell& cell, const Strategy& strategy, Budget& budget)
      : graph_(graph),
        grammar_(graph.grammar()),
        cell_(cell),
        strategy_(strategy),
        budget_(budget),
        letters_(grammar_),
        envelope_(graph, strategy.precision, budget),
        any_token_(grammar_.no_tokens()),
        decisions_(cell.action_count(), none<regular::StateId>) {
    for (const SymbolId token : grammar_.tokens()) any_token_.insert(token);
  }

  Separation run(std::span<const lr::StateId> states) && {
    expand(dfa_.add({}), first_moves(states), 1);
    // Exact stacks mostly fail by going on too long, which depth first finds soonest.
    const bool is_depth_first = !strategy_.precision.depth;
    while (!pending_.empty() && !has_failed_ && !budget_.is_spent()) {
      const Pending state = std::move(is_depth_first ? pending_.back() : pending_.front());
      is_depth_first ? pending_.pop_back() : pending_.pop_front();
      Closures closures;
      for (const Stacks& stacks : state.stacks) {
        closures.push_back(envelope_.close(stacks, any_token_));
      }
      expand(state.id, closures, state.tokens_read + 1);
    }
    if (has_failed_ || budget_.is_spent()) return {std::nullopt, !has_failed_};
    if (needs_error_token()) return {};
    Decider decider = make_decider(grammar_, std::move(dfa_));
    decider.delayed_rules.assign(envelope_.reduced_rules().begin(),
                                 envelope_.reduced_rules().end());
    return {std::move(decider)};
  }

private:
  // Each of these has an element for each action.
  using Closures = std::vector<std::vector<Envelope::Reached>>;
  using Subset = std::vector<Stacks>;

  struct Pending {
    regular::StateId id;
    Subset stacks;
    std::size_t tokens_read;
  };

  Closures first_moves(std::span<const lr::StateId> states) {
    TokenSet token = grammar_.no_tokens();
    token.insert(cell_.token);
    Closures closures;
    if (cell_.shifts) {
      closures.emplace_back();
      for (const lr::StateId state : states) {
        closures.back().push_back({envelope_.base(state), token});
      }
    }
    for (const RuleId rule : cell_.rules) {
      Stacks reduced;
      for (const lr::StateId state : states) envelope_.reduce(envelope_.base(state), rule, reduced);
      closures.push_back(envelope_.close(reduced, token));
    }
    return closures;
  }

  // The proof treats `error` as a token, but no scan ever reads one. An action that only `error`
  // picks would never be taken, and its recovery rules would be dead.
  [[nodiscard]] bool needs_error_token() const {
    if (grammar_.uses_of(error_token).empty()) return false;
    IdSet<regular::StateId> reached(dfa_.size());
    for (std::vector pending{regular::start_state}; !pending.empty();) {
      const regular::State& state = dfa_[pending.back()];
      pending.pop_back();
      for (const regular::Edge& edge : state.edges) {
        if (edge.letter != Letters::token(error_token) && reached.insert(edge.target)) {
          pending.push_back(edge.target);
        }
      }
    }
    return std::ranges::any_of(decisions_, [&](regular::StateId id) {
      return id != none<regular::StateId> && !reached.contains(id);
    });
  }

  regular::StateId decision(std::size_t action) {
    if (decisions_[action] == none<regular::StateId>) {
      decisions_[action] = dfa_.add({static_cast<std::uint32_t>(action)});
    }
    return decisions_[action];
  }

  // None if no action is alive.
  regular::StateId state_for(Subset subset, std::size_t tokens_read) {
    Stacks key;
    std::vector<std::size_t> alive;
    for (std::size_t action = 0; action < subset.size(); ++action) {
      sort_unique(subset[action]);
      if (!subset[action].empty()) alive.push_back(action);
      key.insert(key.end(), subset[action].begin(), subset[action].end());
      key.push_back(none<StackId>);
    }
    if (alive.size() < 2) return alive.empty() ? none<regular::StateId> : decision(alive.front());
    budget_.spend(key.size());
    const auto [known, is_new] = subsets_.intern(key);
    if (!is_new) return subset_states_[known];
    budget_.note_memory(2 * sizeof(StackId) * subsets_.value_count() +
                        sizeof(regular::Edge) * grammar_.tokens().size() * dfa_.size());

    const std::size_t stack_count = key.size() - subset.size();
    sort_unique(key);
    has_failed_ =
        has_failed_ || key.size() - 1 < stack_count || tokens_read >= strategy_.most_tokens;
    const regular::StateId id = dfa_.add({});
    subset_states_.add(id);
    pending_.push_back({id, std::move(subset), tokens_read});
    return id;
  }

  // Calls `move(action, stack)` for each stack that shifts `token`.
  template <class Move>
  void for_each_shifter(const Closures& closures, SymbolId token, Move move) {
    for (std::size_t action = 0; action < closures.size(); ++action) {
      budget_.spend(closures[action].size() / 4);
      for (const auto& [stack, tokens] : closures[action]) {
        if (tokens.contains(token) && envelope_.shifted(stack).contains(token)) move(action, stack);
      }
    }
  }

  regular::StateId after_closer(const Closures& closures, SymbolId closer,
                                std::size_t tokens_read) {
    std::map<lr::StateId, Subset> by_context;
    for_each_shifter(closures, closer, [&](std::size_t action, StackId stack) {
      std::vector<Envelope::Closed> results;
      envelope_.shift_closer(stack, closer, results);
      for (const auto& [context, result] : results) {
        const lr::StateId key = strategy_.asks_context ? context : lr::start_state;
        by_context.try_emplace(key, closures.size()).first->second[action].push_back(result);
      }
    });
    regular::State asking;
    for (auto& [context, subset] : by_context) {
      asking.edges.push_back(
          {letters_.context(context), state_for(std::move(subset), tokens_read)});
    }
    if (asking.edges.empty()) return none<regular::StateId>;
    return strategy_.asks_context ? dfa_.add(std::move(asking)) : asking.edges.front().target;
  }

  regular::StateId after(const Closures& closures, SymbolId token, std::size_t tokens_read) {
    if (graph_.brackets().closes(token)) return after_closer(closures, token, tokens_read);
    Subset subset(closures.size());
    for_each_shifter(closures, token, [&](std::size_t action, StackId stack) {
      if (graph_.brackets().opens(token)) return envelope_.skip_group(stack, token, subset[action]);
      envelope_.shift(stack, token, subset[action]);
    });
    return state_for(std::move(subset), tokens_read);
  }

  void expand(regular::StateId id, const Closures& closures, std::size_t tokens_read) {
    std::vector<TokenSet> taken(closures.size(), grammar_.no_tokens());
    TokenSet by_any = grammar_.no_tokens();
    TokenSet shifted;
    for (std::size_t action = 0; action < closures.size(); ++action) {
      for (const auto& [stack, tokens] : closures[action]) {
        shifted = tokens;
        shifted.intersect(envelope_.shifted(stack));
        taken[action].insert(shifted);
      }
      by_any.insert(taken[action]);
    }
    std::vector<regular::Edge> edges;
    for (const SymbolId token : by_any) {
      if (has_failed_ || budget_.is_spent()) return;
      budget_.spend(1);
      const auto takes = [&](const TokenSet& tokens) { return tokens.contains(token); };
      const auto first =
          static_cast<std::size_t>(std::ranges::find_if(taken, takes) - taken.begin());
      const regular::StateId target = std::ranges::count_if(taken, takes) == 1
                                          ? decision(first)
                                          : after(closures, token, tokens_read);
      if (target == none<regular::StateId>) continue;
      edges.push_back(
          {graph_.brackets().opens(token) ? letters_.group(token) : Letters::token(token), target});
    }
    std::ranges::sort(edges, {}, &regular::Edge::letter);
    dfa_[id].edges = std::move(edges);
  }

  enum class SubsetId : std::uint32_t {};

  const StackGraph& graph_;
  const Grammar& grammar_;
  const lr::Cell& cell_;
  const Strategy& strategy_;
  Budget& budget_;
  Letters letters_;
  Envelope envelope_;
  TokenSet any_token_;

  regular::Dfa dfa_;
  std::vector<regular::StateId> decisions_;
  Interner<SubsetId, StackId> subsets_;
  IdVector<SubsetId, regular::StateId> subset_states_;
  std::deque<Pending> pending_;
  bool has_failed_ = false;
};

}  // namespace

Separation separate(const StackGraph& graph, const lr::Cell& cell,
                    std::span<const lr::StateId> states, const Strategy& strategy, Budget& budget) {
  return Separator(graph, cell, strategy, budget).run(states);
}

}  // namespace takin::lookahead
