#include "tools/sampling/sampler.h"

#include <algorithm>

#include "base/diagnostic.h"
#include "base/digraph.h"

namespace takin {
namespace {

IdSet<SymbolId> symbols_reaching_recursion(const Grammar& grammar) {
  std::vector<std::pair<SymbolId, SymbolId>> pairs;
  for (const RuleId rule : grammar.rules()) {
    for (const SymbolId symbol : grammar[rule].rhs) pairs.emplace_back(grammar[rule].lhs, symbol);
  }
  const auto mentions = Rows<SymbolId, SymbolId>::grouped(grammar.symbols().size(), pairs);
  IdSet<SymbolId> found(grammar.symbols().size());
  for_each_component(mentions, [&](std::span<const SymbolId> members) {
    const auto recurs = [&](SymbolId other) {
      return other == members[0] || found.contains(other);
    };
    if (members.size() == 1 && std::ranges::none_of(mentions[members[0]], recurs)) return;
    for (const SymbolId member : members) found.insert(member);
  });
  return found;
}

}  // namespace

Sampler::Sampler(const Grammar& grammar, SymbolId start, std::uint64_t seed)
    : grammar_(&grammar),
      start_(start),
      shortest_(grammar),
      unbounded_(symbols_reaching_recursion(grammar)),
      random_(seed) {
  if (shortest_.cost(start) >= ShortestYields::unwritable_cost) {
    throw LimitExceeded(
        "cannot sample: every sentence needs the error token, an explicit end of input, "
        "or more than 16 million tokens");
  }
  for (const RuleId rule : grammar.rules()) {
    extra_costs_.add(shortest_.cost(grammar[rule].rhs) - shortest_.cost(grammar[rule].lhs));
  }
}

RuleId Sampler::choose_rule(const Goal& goal) {
  // With tokens to spend, prefer the rules that can spend them.
  constexpr Cost plenty = 4;
  constexpr std::size_t preference = 6;
  RuleId chosen = none<RuleId>;
  std::size_t total = 0;
  for (const RuleId rule : grammar_->rules_of(goal.symbol)) {
    if (extra_costs_[rule] > goal.allowance) continue;
    const bool grows = goal.allowance >= plenty &&
                       std::ranges::any_of((*grammar_)[rule].rhs, [&](SymbolId symbol) {
                         return unbounded_.contains(symbol);
                       });
    std::size_t weight = grows ? preference : 1;
    // Most names are no soft keyword, however many of those there are.
    if (grammar_->stands_for_token(goal.symbol) &&
        (*grammar_)[rule].rhs[0] == grammar_->original(goal.symbol))
      weight = preference * grammar_->rules_of(goal.symbol).size();
    total += weight;
    if (random_.below(total) < weight) chosen = rule;
  }
  return chosen;
}

void Sampler::push_goals(RuleId rule, Cost allowance, std::vector<Goal>& goals) {
  const std::vector<SymbolId>& rhs = (*grammar_)[rule].rhs;
  const std::size_t first = goals.size();
  std::size_t total = 0;
  for (auto symbol = rhs.rbegin(); symbol != rhs.rend(); ++symbol) {
    const std::size_t share = unbounded_.contains(*symbol) ? 1 + random_.below(100) : 0;
    goals.push_back({*symbol, share});
    total += share;
  }
  for (Goal& goal : std::span(goals).subspan(first)) {
    goal.allowance = total == 0 ? 0 : allowance * goal.allowance / total;
  }
  if (total == 0 && !rhs.empty()) goals.back().allowance = allowance;
}

Sentence Sampler::sample(std::size_t allowance) {
  // Rules that add no token could be chosen forever; past this many, take the way out.
  std::size_t free_choices = 1000 + 100 * allowance;
  Sentence sentence;
  std::vector<Goal> goals{{start_, std::min<Cost>(allowance, 1 << 23)}};
  Cost unspent = 0;
  while (!goals.empty()) {
    Goal goal = goals.back();
    goals.pop_back();
    goal.allowance += std::exchange(unspent, 0);
    if (grammar_->is_token(goal.symbol)) {
      sentence.push_back(goal.symbol);
      unspent = goal.allowance;
    } else if (free_choices > 0) {
      --free_choices;
      const RuleId rule = choose_rule(goal);
      const Cost left = goal.allowance - extra_costs_[rule];
      push_goals(rule, left, goals);
      if ((*grammar_)[rule].rhs.empty()) unspent = left;
    } else if (shortest_.cost(goal.symbol) > 0) {
      push_goals(shortest_.rule(goal.symbol), 0, goals);
    }
  }
  return sentence;
}

}  // namespace takin
