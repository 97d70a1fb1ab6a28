#include "analysis/lookahead/separator.h"

#include <deque>
#include <map>

namespace takin::lookahead {
namespace {

enum class TokenSetId : std::uint32_t {};
using TokenSets = Interner<TokenSetId, TokenSet::Word>;

// The coarsest classes of `tokens` that none of `sets` cuts, in the order of their first tokens.
struct TokenClasses {
  TokenClasses(const TokenSet& tokens, const TokenSets& sets) {
    std::vector<std::uint32_t> labels(tokens.words().size() * TokenSet::word_bits, 0);
    // For each label, the last set that has cut it, and the label of what was cut off.
    std::vector<std::pair<TokenSetId, std::uint32_t>> cuts{{none<TokenSetId>, 0}};
    std::vector<std::pair<TokenSetId, SymbolId>> members;
    for (const TokenSetId set : IdRange<TokenSetId>(0, sets.size())) {
      for (const SymbolId token : TokenSet(sets[set])) {
        std::uint32_t& label = labels[raw(token)];
        if (cuts[label].first != set) {
          cuts[label] = {set, static_cast<std::uint32_t>(cuts.size())};
          cuts.emplace_back(none<TokenSetId>, 0);
        }
        label = cuts[label].second;
        members.emplace_back(set, token);
      }
    }
    std::vector<std::size_t> places(cuts.size(), SIZE_MAX);
    for (const SymbolId token : tokens) {
      std::size_t& place = places[labels[raw(token)]];
      if (place == SIZE_MAX) {
        place = classes.size();
        classes.emplace_back();
      }
      classes[place].push_back(token);
    }
    std::vector<std::pair<TokenSetId, std::size_t>> pairs;
    for (const auto& [set, token] : members) {
      const std::size_t place = places[labels[raw(token)]];
      if (classes[place].front() == token) pairs.emplace_back(set, place);
    }
    within = Rows<TokenSetId, std::size_t>::grouped(sets.size(), pairs);
  }

  std::vector<std::vector<SymbolId>> classes;
  Rows<TokenSetId, std::size_t> within;  // The classes that make up each set.
};

bool has_token(std::span<const TokenSet::Word> words, SymbolId token) {
  return (words[raw(token) / TokenSet::word_bits] >> raw(token) % TokenSet::word_bits & 1) != 0;
}

}  // namespace

Separator::Separator(const StackGraph& graph, const Strategy& strategy)
    : graph_(&graph),
      grammar_(&graph.grammar()),
      strategy_(strategy),
      letters_(*grammar_),
      envelope_(graph, strategy.precision),
      any_token_(grammar_->no_tokens()) {
  for (const SymbolId token : grammar_->tokens()) any_token_.insert(token);
}

std::size_t Separator::bytes() const {
  return envelope_.bytes() + 2 * sizeof(StackId) * subsets_.value_count() +
         sizeof(regular::Edge) * edge_count_;
}

Separation Separator::run(const lr::Cell& cell, std::span<const lr::StateId> states,
                          Budget& budget) {
  budget_ = &budget;
  envelope_.charge_to(budget);
  const regular::StateId start = add_state({}, {Status::unexpanded});
  expand(start, first_moves(cell, states));
  if (!explore(start)) return {std::nullopt, budget.is_spent()};
  regular::Dfa dfa = reachable_part(dfa_, start);
  if (needs_error_token(dfa)) return {};
  Decider decider = make_decider(*grammar_, std::move(dfa));
  decider.delayed_rules = envelope_.reduced_rules();
  return {std::move(decider)};
}

// Expands all that `start` reaches. Returns whether that ends in decisions.
bool Separator::explore(regular::StateId start) {
  struct Visit {
    regular::StateId id;
    std::size_t tokens_read;
  };
  // Exact stacks mostly fail by going on too long, which depth first finds soonest.
  const bool is_depth_first = !strategy_.precision.depth;
  PairMap<regular::StateId> parents{{raw(start), none<regular::StateId>}};
  for (std::deque<Visit> pending{{start, 0}}; !pending.empty();) {
    const auto [id, tokens_read] = is_depth_first ? pending.back() : pending.front();
    is_depth_first ? pending.pop_back() : pending.pop_front();
    if (facts_[id].status == Status::unexpanded && !budget_->is_spent()) {
      expand(id, closures_of(id));
    }
    if (facts_[id].status == Status::unexpanded) return false;
    if (facts_[id].status == Status::doomed) {
      for (auto up = id; up != none<regular::StateId>; up = parents.at(raw(up))) {
        facts_[up].status = Status::doomed;
      }
      return false;
    }
    budget_->spend(dfa_[id].edges.size() / 8);
    for (const regular::Edge& edge : dfa_[id].edges) {
      const Status status = facts_[edge.target].status;
      if (status == Status::decision || !parents.try_emplace(raw(edge.target), id).second) continue;
      if (tokens_read + 1 >= strategy_.most_tokens) return false;
      const bool goes_first = status == Status::doomed && !is_depth_first;
      pending.insert(goes_first ? pending.begin() : pending.end(), {edge.target, tokens_read + 1});
    }
  }
  return true;
}

Separator::Closures Separator::first_moves(const lr::Cell& cell,
                                           std::span<const lr::StateId> states) {
  TokenSet token = grammar_->no_tokens();
  token.insert(cell.token);
  Closures closures;
  if (cell.shifts) {
    closures.emplace_back();
    for (const lr::StateId state : states)
      closures.back().add(envelope_.base(state), token.words());
  }
  for (const RuleId rule : cell.rules) {
    Stacks reduced;
    for (const lr::StateId state : states) envelope_.reduce(envelope_.base(state), rule, reduced);
    closures.push_back(envelope_.close(reduced, token));
  }
  return closures;
}

Separator::Closures Separator::closures_of(regular::StateId id) {
  Closures closures;
  for (std::span<const StackId> rest = subsets_[facts_[id].subset]; !rest.empty();) {
    const auto count =
        static_cast<std::size_t>(std::ranges::find(rest, none<StackId>) - rest.begin());
    closures.push_back(envelope_.close(rest.first(count), any_token_));
    rest = rest.subspan(count + 1);
  }
  return closures;
}

regular::StateId Separator::add_state(regular::State state, Facts facts) {
  facts_.add(facts);
  return dfa_.add(std::move(state));
}

regular::StateId Separator::decision(std::size_t action) {
  while (decisions_.size() <= action) {
    decisions_.push_back(
        add_state({static_cast<std::uint32_t>(decisions_.size())}, {Status::decision}));
  }
  return decisions_[action];
}

bool Separator::has_shared_stack(const Subset& subset) const {
  std::vector<std::tuple<std::uint32_t, std::size_t, StackId>> by_shape;
  for (std::size_t action = 0; action < subset.size(); ++action) {
    for (const StackId stack : subset[action]) {
      by_shape.emplace_back(envelope_.shape(stack), action, stack);
    }
  }
  std::ranges::sort(by_shape);
  for (std::size_t i = 0; i < by_shape.size(); ++i) {
    const auto [shape, action, stack] = by_shape[i];
    for (const auto& [others_shape, other_action, other] : std::span(by_shape).subspan(i + 1)) {
      if (others_shape != shape) break;
      if (other_action != action && (stack == other || envelope_.overlap(stack, other)))
        return true;
    }
  }
  return false;
}

// None if no action is alive.
regular::StateId Separator::state_for(Subset& subset) {
  const auto is_alive = [](const Stacks& stacks) { return !stacks.empty(); };
  if (std::ranges::count_if(subset, is_alive) < 2) {
    const auto alive = std::ranges::find_if(subset, is_alive);
    return alive == subset.end() ? none<regular::StateId>
                                 : decision(static_cast<std::size_t>(alive - subset.begin()));
  }
  Stacks key;
  for (Stacks& stacks : subset) {
    sort_unique(stacks);
    key.insert(key.end(), stacks.begin(), stacks.end());
    key.push_back(none<StackId>);
  }
  budget_->spend(key.size());
  const auto [known, is_new] = subsets_.intern(key);
  if (!is_new) return subset_states_[known];
  budget_->note_memory(bytes());

  const Status status = has_shared_stack(subset) ? Status::doomed : Status::unexpanded;
  return subset_states_[subset_states_.add(add_state({}, {status, known}))];
}

regular::StateId Separator::after_closer(const Closures& closures, SymbolId closer) {
  std::map<lr::StateId, Subset> by_context;
  std::vector<Envelope::Closed> results;
  for (std::size_t action = 0; action < closures.size(); ++action) {
    const Envelope::Closure& closure = closures[action];
    for (std::size_t i = 0; i < closure.size(); ++i) {
      if (has_token(closure.tokens(i), closer) &&
          envelope_.shifted(closure.stack(i)).contains(closer)) {
        envelope_.shift_closer(closure.stack(i), closer, results);
      }
    }
    for (const auto& [context, result] : std::exchange(results, {})) {
      const lr::StateId key = strategy_.asks_context ? context : lr::start_state;
      by_context.try_emplace(key, closures.size()).first->second[action].push_back(result);
    }
  }
  regular::State asking;
  for (auto& [context, subset] : by_context) {
    asking.edges.push_back({letters_.context(context), state_for(subset)});
  }
  if (asking.edges.empty()) return none<regular::StateId>;
  return strategy_.asks_context ? add_state(std::move(asking), {Status::expanded})
                                : asking.edges.front().target;
}

// The edges on tokens, other than closers, that several actions take. They stop short at a doomed
// state.
std::vector<regular::Edge> Separator::contested_edges(const Closures& closures,
                                                      const TokenSet& contested) {
  struct Move {
    TokenSetId tokens;
    std::uint32_t action;
    StackId result;
  };
  std::vector<Move> moves;
  TokenSets sets;
  TokenSet allowed = contested;
  TokenSet tokens = contested;
  Stacks results;
  for (std::uint32_t action = 0; action < closures.size(); ++action) {
    const Envelope::Closure& closure = closures[action];
    for (std::size_t i = 0; i < closure.size() && !budget_->is_spent(); ++i) {
      const StackId stack = closure.stack(i);
      if (!allowed.assign_common(closure.tokens(i), contested.words()) ||
          !allowed.meets(envelope_.shifted(stack))) {
        continue;
      }
      for (Envelope::Shift& shift : envelope_.shifts(stack)) {
        if (!tokens.assign_common(allowed.words(), shift.tokens.words())) continue;
        envelope_.shift(stack, shift, tokens, results);
        const TokenSetId set = sets.intern(tokens.words()).id;
        for (const StackId result : results) moves.push_back({set, action, result});
        results.clear();
      }
    }
  }
  // A subset that lacks stacks proves nothing.
  if (budget_->is_spent()) return {};

  std::vector<regular::Edge> edges;
  const TokenClasses alike(contested, sets);
  std::vector<Subset> subsets(alike.classes.size(), Subset(closures.size()));
  for (const Move& move : moves) {
    for (const std::size_t i : alike.within[move.tokens]) {
      subsets[i][move.action].push_back(move.result);
    }
  }
  for (std::size_t i = 0; i < subsets.size(); ++i) {
    const regular::StateId target = state_for(subsets[i]);
    for (const SymbolId token : alike.classes[i]) edges.push_back({Letters::token(token), target});
    if (target != none<regular::StateId> && facts_[target].status == Status::doomed) break;
  }
  return edges;
}

// The state stays unexpanded if the budget does not last.
void Separator::expand(regular::StateId id, const Closures& closures) {
  std::vector<TokenSet> taken(closures.size(), grammar_->no_tokens());
  TokenSet by_any = grammar_->no_tokens();
  TokenSet contested = by_any;
  TokenSet tokens = by_any;
  for (std::size_t action = 0; action < closures.size(); ++action) {
    const Envelope::Closure& closure = closures[action];
    budget_->spend(closure.size() / 4);
    for (std::size_t i = 0; i < closure.size(); ++i) {
      tokens.assign_common(closure.tokens(i), envelope_.shifted(closure.stack(i)).words());
      taken[action].insert(tokens);
    }
    tokens.assign_common(by_any.words(), taken[action].words());
    contested.insert(tokens);
    by_any.insert(taken[action]);
  }
  budget_->spend(by_any.size() / 2);
  std::vector<regular::Edge> edges;
  tokens = contested;
  for (const BracketPair& pair : graph_->brackets().pairs) {
    if (!tokens.contains(pair.closer)) continue;
    tokens.erase(pair.closer);
    has_met_closer_ = true;
    edges.push_back({Letters::token(pair.closer), after_closer(closures, pair.closer)});
  }
  std::ranges::copy(contested_edges(closures, tokens), std::back_inserter(edges));
  if (budget_->is_spent()) return;

  std::erase_if(edges,
                [](const regular::Edge& edge) { return edge.target == none<regular::StateId>; });
  if (std::ranges::any_of(edges, [&](const regular::Edge& edge) {
        return facts_[edge.target].status == Status::doomed;
      })) {
    facts_[id].status = Status::doomed;
    return;
  }
  for (std::size_t action = 0; action < closures.size(); ++action) {
    taken[action].subtract(contested);
    for (const SymbolId token : taken[action]) {
      edges.push_back({Letters::token(token), decision(action)});
    }
  }
  for (regular::Edge& edge : edges) {
    const SymbolId token = letters_.first_token(edge.letter);
    if (graph_->brackets().opens(token)) edge.letter = letters_.group(token);
  }
  std::ranges::sort(edges, {}, &regular::Edge::letter);
  edge_count_ += edges.size();
  dfa_[id].edges = std::move(edges);
  facts_[id].status = Status::expanded;
}

}  // namespace takin::lookahead
