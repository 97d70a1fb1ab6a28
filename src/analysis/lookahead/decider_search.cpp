#include "analysis/lookahead/decider_search.h"

#include <array>

namespace takin::lookahead {
namespace {

// Deeper envelopes are sharper, and grow exponentially. A modulus catches lookahead that must
// count.
constexpr auto deepening = std::to_array<Precision>({{0}, {1}, {2}, {3}, {4}});
constexpr auto counting =
    std::to_array<Precision>({{1, 2}, {1, 3}, {1, 4}, {1, 6}, {2, 2}, {2, 4}});

template <class Attempt>
Separation first_success(std::span<const Precision> precisions, Attempt attempt) {
  Separation last;
  for (const Precision& precision : precisions) {
    last = attempt(precision);
    if (last.decider || last.is_out_of_budget) break;
  }
  return last;
}

}  // namespace

std::vector<Brackets> bracket_choices(const Grammar& grammar) {
  constexpr std::size_t most_to_leave_out = 4;
  const std::vector<BracketPair> pairs = find_bracket_pairs(grammar);
  std::vector<Brackets> choices{as_brackets(grammar, {}).value()};
  if (!pairs.empty()) choices.push_back(as_brackets(grammar, pairs).value());
  for (std::size_t i = 0; pairs.size() > 1 && i < std::min(pairs.size(), most_to_leave_out); ++i) {
    std::vector<BracketPair> fewer = pairs;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
    choices.push_back(as_brackets(grammar, std::move(fewer)).value());
  }
  return choices;
}

DeciderSearch::DeciderSearch(const Grammar& grammar, const lr::Automaton& automaton,
                             std::span<const Brackets> choices)
    : grammar_(&grammar), automaton_(&automaton), choices_(choices), graphs_(choices.size()) {}

const StackGraph& DeciderSearch::graph(std::size_t choice) const {
  LazyGraph& lazy = graphs_[choice];
  std::call_once(lazy.once, [&] { lazy.graph.emplace(*grammar_, *automaton_, choices_[choice]); });
  return *lazy.graph;
}

Separation DeciderSearch::run(const lr::Cell& cell, std::span<const lr::StateId> states,
                              Reach::Kind kind, const Effort& effort, std::int64_t steps,
                              std::size_t most_tokens) const {
  bool is_out_of_budget = false;
  const auto attempt = [&](std::size_t choice, const Strategy& strategy) {
    Budget budget = effort.budget(steps);
    Separation result = separate(graph(choice), cell, states, strategy, budget);
    is_out_of_budget = is_out_of_budget || result.is_out_of_budget;
    return result;
  };
  if (kind == Reach::Kind::bounded) return attempt(0, {{}, most_tokens});
  if (kind == Reach::Kind::regular) {
    const auto plain = [&](Precision precision) { return attempt(0, {precision}); };
    Separation result = first_success(deepening, plain);
    if (!result.decider) result = first_success(counting, plain);
    return {std::move(result.decider), is_out_of_budget};
  }
  for (const bool asks_context : {false, true}) {
    for (std::size_t choice = 1; choice < choices_.size(); ++choice) {
      // The state beneath such an opener changes when its wrapper is reduced.
      if (asks_context && graph(choice).has_prefixed_openers()) continue;
      Separation result = first_success(deepening, [&](Precision precision) {
        return attempt(choice, {precision, SIZE_MAX, asks_context});
      });
      if (!result.decider) continue;
      const IdSet<SymbolId> inside = symbols_inside(*grammar_, choices_[choice]);
      std::vector<RuleId>& delayed = result.decider->delayed_rules;
      std::ranges::copy_if(grammar_->rules(), std::back_inserter(delayed),
                           [&](RuleId rule) { return inside.contains((*grammar_)[rule].lhs); });
      sort_unique(delayed);
      return result;
    }
  }
  return {std::nullopt, is_out_of_budget};
}

}  // namespace takin::lookahead
