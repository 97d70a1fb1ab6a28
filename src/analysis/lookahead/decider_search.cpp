#include "analysis/lookahead/decider_search.h"

#include <array>
#include <functional>

namespace takin::lookahead {
namespace {

// Deeper envelopes are sharper, and grow exponentially. A modulus catches lookahead that must
// count.
constexpr auto deepening = std::to_array<Precision>({{0}, {1}, {2}, {3}, {4}});
constexpr auto counting =
    std::to_array<Precision>({{1, 2}, {1, 3}, {1, 4}, {1, 6}, {2, 2}, {2, 4}});
// Blunter than all those, for where they are too large.
constexpr auto wide = std::to_array<Precision>({{0, 1, true}, {1, 1, true}});

// On the graph for one choice of brackets.
using Attempt = std::function<Separation(std::size_t choice, const Strategy&)>;

Separation first_success(std::span<const Precision> precisions, std::size_t choice,
                         bool asks_context, const Attempt& attempt) {
  Separation last;
  for (const Precision& precision : precisions) {
    last = attempt(choice, {precision, SIZE_MAX, asks_context});
    if (last.decider || last.is_out_of_budget) break;
  }
  return last;
}

std::optional<Decider> find_regular(const DeciderRequest& request, const Attempt& attempt) {
  Separation result = first_success(deepening, 0, false, attempt);
  if (!result.decider && request.tries_all) result = first_success(counting, 0, false, attempt);
  return std::move(result.decider);
}

// The parser gets to what a scan has skipped only after the lexer has.
void delay_skipped_rules(const Grammar& grammar, const Brackets& brackets, Decider& decider) {
  const IdSet<SymbolId> inside = symbols_inside(grammar, brackets);
  std::ranges::copy_if(grammar.rules(), std::back_inserter(decider.delayed_rules),
                       [&](RuleId rule) { return inside.contains(grammar[rule].lhs); });
  sort_unique(decider.delayed_rules);
}

std::optional<Decider> find_nested(const StackGraphs& graphs, const DeciderRequest& request,
                                   const Attempt& attempt) {
  const std::size_t choice_count =
      std::min(graphs.choices.size(), request.tries_all ? SIZE_MAX : 2);
  for (const bool asks_context : {false, true}) {
    for (std::size_t choice = 1; choice < choice_count; ++choice) {
      // The state beneath such an opener changes when its wrapper is reduced.
      if (asks_context && graphs[choice].has_prefixed_openers()) continue;
      Separation result = first_success(deepening, choice, asks_context, attempt);
      if (result.is_out_of_budget && choice == 1) {
        result = first_success(wide, choice, asks_context, attempt);
      }
      if (result.decider) {
        delay_skipped_rules(graphs.grammar, graphs.choices[choice], *result.decider);
        return std::move(result.decider);
      }
      // To ask for the context only makes a search larger.
      if (result.is_out_of_budget && !request.tries_all) return std::nullopt;
    }
  }
  return std::nullopt;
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

StackGraphs::StackGraphs(const Grammar& of_grammar, const lr::Automaton& of_automaton,
                         std::span<const Brackets> of_choices)
    : grammar(of_grammar), automaton(of_automaton), choices(of_choices), graphs_(choices.size()) {}

const StackGraph& StackGraphs::operator[](std::size_t choice) const {
  LazyGraph& lazy = graphs_[choice];
  std::call_once(lazy.once, [&] { lazy.graph.emplace(grammar, automaton, choices[choice]); });
  return *lazy.graph;
}

DeciderSearch::Kept& DeciderSearch::kept_for(std::size_t choice, const Strategy& strategy) {
  constexpr std::size_t most_bytes_kept = 50'000'000;
  const auto is_wanted = [&](const Kept& one) {
    return one.choice == choice && one.strategy == strategy;
  };
  const auto is_too_much = [&] {
    std::size_t bytes = 0;
    for (const Kept& one : kept_) bytes += one.separator.bytes();
    return bytes > most_bytes_kept;
  };
  if (is_too_much()) kept_.remove_if([](const Kept& one) { return one.runs_out > 0; });
  if (is_too_much()) kept_.clear();
  if (const auto found = std::ranges::find_if(kept_, is_wanted); found != kept_.end())
    return *found;
  kept_.push_back({choice, strategy, Separator((*graphs_)[choice], strategy)});
  return kept_.back();
}

Separation DeciderSearch::run(const lr::Cell& cell, std::span<const lr::StateId> states,
                              const DeciderRequest& request, Budget& budget) {
  bool is_out_of_budget = false;
  const Attempt attempt = [&](std::size_t choice, const Strategy& strategy) {
    Separation result{std::nullopt, true};
    if (!budget.is_spent()) {
      constexpr std::int64_t less_after_failures = 12;
      Kept& kept = kept_for(choice, strategy);
      const bool gets_little = kept.runs_out > 1 && !request.tries_all;
      result = budget.lend(request.steps / (gets_little ? less_after_failures : 1),
                           [&](Budget& part) { return kept.separator.run(cell, states, part); });
      kept.runs_out = result.is_out_of_budget ? kept.runs_out + 1 : 0;
    }
    is_out_of_budget = is_out_of_budget || result.is_out_of_budget;
    return result;
  };
  if (request.kind == Reach::Kind::bounded) return attempt(0, {{}, request.most_tokens});
  std::optional<Decider> decider = request.kind == Reach::Kind::regular
                                       ? find_regular(request, attempt)
                                       : find_nested(*graphs_, request, attempt);
  return {std::move(decider), is_out_of_budget || !request.tries_all};
}

}  // namespace takin::lookahead
