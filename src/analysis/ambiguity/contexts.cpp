#include "analysis/ambiguity/contexts.h"

#include <queue>

#include "analysis/lr/lr0.h"
#include "base/diagnostic.h"
#include "base/hash.h"

namespace takin::ambiguity {
namespace {

template <class Id>
using CheapestFirst =
    std::priority_queue<std::pair<Cost, Id>, std::vector<std::pair<Cost, Id>>, std::greater<>>;

std::span<const SymbolId> before_dot(const Grammar& grammar, ItemId item) {
  return std::span(grammar[grammar.rule_of(item)].rhs).first(grammar.dot_of(item));
}

IdVector<lr::StateId, TokenSet> tokens_taken(const Grammar& grammar,
                                             const lr::Automaton& automaton) {
  IdVector<lr::StateId, TokenSet> taken;
  for (const lr::State& state : automaton) {
    TokenSet& tokens = taken[taken.add(grammar.no_tokens())];
    for (const lr::Transition& shift : state.shifts) tokens.insert(shift.symbol);
    for (const lr::Reduction& reduction : state.reductions) tokens.insert(reduction.lookahead);
  }
  return taken;
}

TokenSet every_token(const Grammar& grammar) {
  TokenSet tokens = grammar.no_tokens();
  for (const SymbolId token : grammar.tokens()) tokens.insert(token);
  return tokens;
}

}  // namespace

Contexts::Contexts(const Grammar& of_grammar, const lr::Automaton& of_automaton)
    : grammar(of_grammar),
      automaton(of_automaton),
      yields(grammar),
      paths(automaton, yields),
      predecessors(lr::predecessors(automaton)),
      first(grammar),
      all_tokens(every_token(grammar)),
      takes(tokens_taken(grammar, automaton)) {
  find_uses();
  std::vector<std::pair<GotoId, std::pair<GotoId, Use>>> pairs;
  for (const GotoId child : uses_.ids()) {
    for (const Use& use : uses_[child]) pairs.push_back({use.parent, {child, use}});
  }
  const auto children = Rows<GotoId, std::pair<GotoId, Use>>::grouped(uses_.size(), pairs);
  outsides_.resize(uses_.size());
  CheapestFirst<GotoId> offers;
  offers.emplace(outsides_[GotoId{0}].cost = 0, GotoId{0});
  while (!offers.empty()) {
    const auto [cost, parent] = offers.top();
    offers.pop();
    if (cost > outsides_[parent].cost) continue;
    for (const auto& [child, use] : children[parent]) {
      const Cost total = cost_around(use);
      if (total >= outsides_[child].cost) continue;
      outsides_[child] = {total, use};
      offers.emplace(total, child);
    }
  }
}

Contexts::GotoId Contexts::goto_id(lr::StateId state, SymbolId nonterminal) const {
  if (nonterminal == grammar[accept_rule].lhs) return GotoId{0};
  const auto index = static_cast<std::size_t>(automaton[state].transition(nonterminal) -
                                              automaton[state].gotos.data());
  return id_at<GotoId>(raw(first_gotos_[state]) + index);
}

Contexts::GotoId Contexts::cheapest_goto(std::span<const lr::StateId> states,
                                         SymbolId nonterminal) const {
  GotoId best = goto_id(states.front(), nonterminal);
  for (const lr::StateId state : states.subspan(1)) {
    const GotoId id = goto_id(state, nonterminal);
    if (outsides_[id].cost < outsides_[best].cost) best = id;
  }
  return best;
}

void Contexts::find_uses() {
  std::size_t count = 1;
  for (const lr::State& state : automaton) {
    first_gotos_.add(id_at<GotoId>(std::exchange(count, count + state.gotos.size())));
  }
  std::vector<std::pair<GotoId, Use>> pairs;
  const auto walk = [&](lr::StateId state, RuleId rule) {
    if (std::ranges::none_of(grammar[rule].rhs,
                             [&](SymbolId symbol) { return grammar.is_nonterminal(symbol); })) {
      return;
    }
    const GotoId parent = goto_id(state, grammar[rule].lhs);
    const std::size_t old_size = pairs.size();
    for (ItemId item = grammar.first_item(rule);
         item != grammar.last_item(rule) && state != none<lr::StateId>; item = next(item)) {
      if (grammar.is_nonterminal(grammar.after_dot(item))) {
        pairs.push_back({goto_id(state, grammar.after_dot(item)), {parent, item, state}});
      }
      state = automaton[state].target(grammar.after_dot(item));
    }
    // Precedence may have cut the rule short, or taken every token from its reduction.
    if (state == none<lr::StateId> ||
        (rule != accept_rule && automaton[state].reduction(rule).lookahead.empty())) {
      pairs.resize(old_size);
    }
    for (auto& pair : std::span(pairs).subspan(old_size)) pair.second.rule_end = state;
  };
  walk(lr::start_state, accept_rule);
  for (const lr::StateId state : automaton.ids()) {
    for (const lr::Transition& go : automaton[state].gotos) {
      for (const RuleId rule : grammar.rules_of(go.symbol)) walk(state, rule);
    }
  }
  uses_ = Rows<GotoId, Use>::grouped(count, pairs);
}

Cost Contexts::cost_around(const Use& use) const {
  if (use.parent == GotoId{0}) return 0;
  return std::min(impossible, outsides_[use.parent].cost +
                                  yields.cost(before_dot(grammar, use.item)) +
                                  yields.cost(grammar.rest_of(next(use.item))));
}

// The uses from one of `starts` outwards, up to the one whose rule has `token` next. Empty if none
// has.
std::vector<Contexts::Use> Contexts::climb_to_token(std::span<const GotoId> starts, SymbolId token,
                                                    const Starters& starters,
                                                    Budget& budget) const {
  struct Reached {
    Cost cost;
    GotoId from;
    Use use;
  };
  tsl::robin_map<GotoId, Reached> reached;
  Reached best{impossible, none<GotoId>, {}};
  CheapestFirst<GotoId> offers;
  // No way out of a goto is cheaper than its cheapest, whatever the token.
  for (const GotoId start : starts) {
    reached[start] = {0, none<GotoId>, {}};
    offers.emplace(outsides_[start].cost, start);
  }
  while (!offers.empty() && offers.top().first < best.cost) {
    const auto [least, node] = offers.top();
    offers.pop();
    const Cost cost = reached.at(node).cost;
    if (least > cost + outsides_[node].cost) continue;
    budget.spend(2 + uses_[node].size());
    for (const Use& use : uses_[node]) {
      const auto rest = grammar.rest_of(next(use.item));
      const Cost inside = cost + yields.cost(before_dot(grammar, use.item));
      const Cost rest_cost =
          use.parent == GotoId{0} && token == end_token ? 0 : starters.cost(rest);
      if (const Cost total = inside + rest_cost + outsides_[use.parent].cost; total < best.cost) {
        best = {total, node, use};
      }
      if (yields.cost(rest) > 0 ||
          !automaton[use.rule_end].reduces(grammar.rule_of(use.item), token)) {
        continue;
      }
      if (const auto old = reached.find(use.parent);
          old != reached.end() && old->second.cost <= inside) {
        continue;
      }
      reached[use.parent] = {inside, node, use};
      offers.emplace(inside + outsides_[use.parent].cost, use.parent);
    }
  }
  std::vector<Use> chain;
  for (; best.from != none<GotoId>; best = reached.at(best.from)) chain.push_back(best.use);
  std::ranges::reverse(chain);
  return chain;
}

std::optional<Contexts::Surroundings> Contexts::surround(std::span<const lr::StateId> states,
                                                         SymbolId nonterminal,
                                                         const TokenSet* next_tokens,
                                                         Budget& budget) const {
  const GotoId start = cheapest_goto(states, nonterminal);
  // The first `bound` uses of `chain` must give the token; the rest are the cheapest.
  const auto build = [&](std::vector<Use> chain, const Starters* starters) {
    const std::size_t bound = chain.size();
    for (GotoId node = chain.empty() ? start : chain.back().parent; node != GotoId{0};
         node = chain.back().parent) {
      chain.push_back(outsides_[node].use);
    }
    Surroundings around;
    for (auto use = chain.rbegin(); use != chain.rend(); ++use) {
      std::ranges::copy(before_dot(grammar, use->item), std::back_inserter(around.stack));
    }
    expand(grammar, yields, around.stack, around.before);
    for (std::size_t i = 0; i + 1 < chain.size(); ++i) {
      const auto rest = grammar.rest_of(next(chain[i].item));
      i + 1 == bound ? starters->expand(rest, around.after)
                     : expand(grammar, yields, rest, around.after);
      around.after.push_back(Step::reduce(grammar.rule_of(chain[i].item)));
    }
    return around;
  };
  if (outsides_[start].cost >= impossible) return std::nullopt;
  Surroundings cheapest = build({}, nullptr);
  const Sentence after = shifted_symbols(cheapest.after);
  if (next_tokens == nullptr || next_tokens->contains(after.empty() ? end_token : after.front())) {
    return cheapest;
  }

  constexpr std::size_t most_tokens_tried = 6;
  std::optional<std::pair<Cost, Surroundings>> best;
  std::size_t tried = 0;
  std::vector<GotoId> starts;
  for (const lr::StateId state : states) starts.push_back(goto_id(state, nonterminal));
  for (const SymbolId token : *next_tokens) {
    TokenSet only = grammar.no_tokens();
    only.insert(token);
    const Starters starters(grammar, yields, only);
    budget.spend(Starters::steps(grammar));
    std::vector<Use> chain = climb_to_token(starts, token, starters, budget);
    if (chain.empty()) continue;
    Surroundings around = build(std::move(chain), &starters);
    const Cost cost =
        yields.cost(shifted_symbols(around.before)) + yields.cost(shifted_symbols(around.after));
    if (!best || cost < best->first) best.emplace(cost, std::move(around));
    if (++tried == most_tokens_tried) break;
  }
  return best ? std::optional(std::move(best->second)) : std::nullopt;
}

std::vector<lr::StateId> Contexts::origins(lr::StateId state, ItemId item) const {
  std::vector<lr::StateId> states{state};
  for (std::size_t steps = grammar.dot_of(item); steps > 0; --steps) {
    std::vector<lr::StateId> earlier;
    for (const lr::StateId later : states) {
      earlier.insert(earlier.end(), predecessors[later].begin(), predecessors[later].end());
    }
    sort_unique(earlier);
    states = std::move(earlier);
  }
  std::ranges::stable_sort(states, {}, [&](lr::StateId origin) {
    return outsides_[goto_id(origin, grammar.lhs_of(item))].cost;
  });
  return states;
}

std::optional<Contexts::Example> Contexts::example(const lr::Cell& cell, std::size_t action) const
    try {
  constexpr std::size_t most_origins = 30;
  Budget unlimited(INT64_MAX);
  const RuleId rule = cell.rule_at(action);
  TokenSet token = grammar.no_tokens();
  token.insert(cell.token);
  for (const ItemId item : lr::closure_items(grammar, automaton[cell.state])) {
    if (rule == none<RuleId> ? grammar.after_dot(item) != cell.token
                             : item != grammar.last_item(rule)) {
      continue;
    }
    std::vector<lr::StateId> starts = origins(cell.state, item);
    starts.resize(std::min(starts.size(), most_origins));
    for (const lr::StateId origin : starts) {
      auto around = surround({&origin, 1}, grammar.lhs_of(item),
                             rule == none<RuleId> ? nullptr : &token, unlimited);
      if (!around) continue;
      Steps steps = around->before;
      expand(grammar, yields, before_dot(grammar, item), steps);
      const auto split = static_cast<std::ptrdiff_t>(shifted_symbols(steps).size());
      if (grammar.rule_of(item) != accept_rule) {
        expand(grammar, yields, grammar.rest_of(item), steps);
        steps.push_back(Step::reduce(grammar.rule_of(item)));
      }
      steps.insert(steps.end(), around->after.begin(), around->after.end());
      if (!replay(grammar, automaton, steps)) continue;
      const Sentence sentence = shifted_symbols(steps);
      std::ranges::copy(before_dot(grammar, item), std::back_inserter(around->stack));
      return Example{{sentence.begin(), sentence.begin() + split},
                     {sentence.begin() + split, sentence.end()},
                     std::move(around->stack)};
    }
  }
  return std::nullopt;
} catch (const LimitExceeded&) {
  return std::nullopt;  // Too long to show.
}

}  // namespace takin::ambiguity
