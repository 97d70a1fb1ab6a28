#include "analysis/lookahead/decider_search.h"

#include <array>

namespace takin::lookahead {
namespace {

// Deeper envelopes are sharper, and grow exponentially. A modulus catches lookahead that must
// count.
constexpr auto deepening = std::to_array<Precision>({{0}, {1}, {2}, {3}, {4}});
constexpr auto counting =
    std::to_array<Precision>({{1, 2}, {1, 3}, {1, 4}, {1, 6}, {2, 2}, {2, 4}});
// Blunter than all those, for where they are too large.
constexpr auto wide = std::to_array<Precision>({{1, 1, true}, {2, 1, true}, {3, 1, true}});

// The parser gets to what a scan has skipped only after the lexer has.
void delay_skipped_rules(const Grammar& grammar, const Brackets& brackets, Decider& decider) {
  const IdSet<SymbolId> inside = symbols_inside(grammar, brackets);
  std::ranges::copy_if(grammar.rules(), std::back_inserter(decider.delayed_rules),
                       [&](RuleId rule) { return inside.contains(grammar[rule].lhs); });
  sort_unique(decider.delayed_rules);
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

// One cell's way through the envelopes.
class DeciderSearch::Run {
public:
  Run(DeciderSearch& search, const lr::Cell& cell, std::span<const lr::StateId> states,
      const DeciderRequest& request, Budget& budget)
      : search_(search),
        graphs_(*search.graphs_),
        cell_(cell),
        states_(states),
        request_(request),
        budget_(budget) {}

  Separation finish() && {
    if (request_.kind == Reach::Kind::bounded) return attempt(0, {{}, request_.most_tokens});
    std::optional<Decider> decider =
        request_.kind == Reach::Kind::regular ? find_regular() : find_nested();
    return {std::move(decider), has_run_out_};
  }

private:
  // What one envelope may take. A probe only looks whether it is small, and the steps of a wide one
  // are cheap.
  enum class Allowance : std::uint8_t { probe, usual, treble };

  Separation attempt(std::size_t choice, const Strategy& strategy,
                     Allowance allowance = Allowance::usual) {
    constexpr std::int64_t probing_steps = 40'000;
    constexpr std::int64_t less_after_failures = 12;
    Separation result{std::nullopt, true};
    if (!budget_.is_spent()) {
      Kept& kept = search_.kept_for(choice, strategy);
      const bool probes = allowance == Allowance::probe;
      int& runs_out = probes ? kept.probes_run_out : kept.runs_out;
      std::int64_t steps = probes ? std::min(request_.steps, probing_steps) : request_.steps;
      if (allowance == Allowance::treble) steps *= 3;
      if (runs_out > 1 && (probes || !request_.tries_all)) steps /= less_after_failures;
      result = budget_.lend(steps,
                            [&](Budget& part) { return kept.separator.run(cell_, states_, part); });
      runs_out = result.is_out_of_budget ? runs_out + 1 : 0;
      has_met_closer_ = has_met_closer_ || kept.separator.has_met_closer();
    }
    if (allowance != Allowance::probe && result.is_out_of_budget) has_run_out_ = true;
    return result;
  }

  Separation first_success(std::span<const Precision> precisions, std::size_t choice,
                           bool asks_context, Allowance allowance = Allowance::usual) {
    Separation last;
    for (const Precision& precision : precisions) {
      last = attempt(choice, {precision, SIZE_MAX, asks_context}, allowance);
      if (last.decider || last.is_out_of_budget) break;
    }
    return last;
  }

  std::optional<Decider> find_regular() {
    Separation result = first_success(deepening, 0, false);
    if (!result.decider && request_.tries_all) result = first_success(counting, 0, false);
    return std::move(result.decider);
  }

  // The state beneath a prefixed opener changes when its wrapper is reduced.
  [[nodiscard]] bool can_use_context(std::size_t choice) const {
    return has_met_closer_ && !graphs_[choice].has_prefixed_openers();
  }

  Separation probe(bool asks_context) {
    Separation result = first_success(deepening, 1, asks_context, Allowance::probe);
    if (!result.is_out_of_budget) return result;
    // A blunt envelope can be the larger one, as it reads on where a sharper one has decided.
    for (const Precision& precision : wide) {
      result = attempt(1, {precision, SIZE_MAX, asks_context}, Allowance::probe);
      if (result.decider) return result;
    }
    return {std::nullopt, true};
  }

  // The sharp envelopes give the shortest scans. But where they are large, a wide one is mostly
  // enough, at a twentieth of the cost.
  Separation search_at_length(bool asks_context) {
    const std::span<const Precision> all_wide = wide;
    Separation result = first_success(all_wide.first(1), 1, asks_context, Allowance::treble);
    const bool is_too_large = result.is_out_of_budget;
    if (result.decider || (is_too_large && !request_.tries_all)) return result;
    result = first_success(deepening, 1, asks_context);
    if (!result.is_out_of_budget || is_too_large) return result;
    Separation last = first_success(all_wide.subspan(1), 1, asks_context, Allowance::treble);
    return last.decider ? std::move(last) : std::move(result);
  }

  Separation with_all_brackets() {
    Separation result = probe(false);
    if (result.decider) return result;
    if (result.is_out_of_budget && !can_use_context(1)) {
      result = search_at_length(false);
      if (result.decider) return result;
    }
    if (!can_use_context(1)) return result;
    // The context spares a search the pairs of stacks that do not belong together, but multiplies
    // the others.
    const bool has_run_out = result.is_out_of_budget;
    result = probe(true);
    if (result.is_out_of_budget) result = search_at_length(true);
    const bool tries_without = has_run_out && result.is_out_of_budget && request_.tries_all;
    return tries_without ? search_at_length(false) : result;
  }

  std::optional<Decider> find_nested() {
    const std::size_t choice_count =
        std::min(graphs_.choices.size(), request_.tries_all ? SIZE_MAX : 2);
    for (std::size_t choice = 1; choice < choice_count; ++choice) {
      Separation result =
          choice == 1 ? with_all_brackets() : first_success(deepening, choice, false);
      if (!result.decider && choice > 1 && can_use_context(choice)) {
        result = first_success(deepening, choice, true);
      }
      if (!result.decider) continue;
      delay_skipped_rules(graphs_.grammar, graphs_.choices[choice], *result.decider);
      return std::move(result.decider);
    }
    return std::nullopt;
  }

  DeciderSearch& search_;
  const StackGraphs& graphs_;
  const lr::Cell& cell_;
  std::span<const lr::StateId> states_;
  const DeciderRequest& request_;
  Budget& budget_;
  bool has_run_out_ = false;
  bool has_met_closer_ = false;
};

Separation DeciderSearch::run(const lr::Cell& cell, std::span<const lr::StateId> states,
                              const DeciderRequest& request, Budget& budget) {
  return Run(*this, cell, states, request, budget).finish();
}

}  // namespace takin::lookahead
