// Finding the first token that no sentence can have, and all that could stand in its place.
//
// A decider that reads past an error may pick the wrong action. So this takes all of a decision's
// actions, on a graph of stacks. That can take quadratic time, as where each item of a
// right-recursive list might be the last. So past an allowance of work it follows the deciders, and
// at an error takes back only the decisions whose scans got that far. That has an allowance too.
#pragma once

#include <utility>

#include "runtime/deciders.h"
#include "runtime/stack_graph.h"

namespace takin::runtime::detail {

class Recogniser : public StackGraph {
public:
  Recogniser(const Tables& tables, TokenQueue& tokens)
      : StackGraph(tables), tables_(tables), tokens_(tokens), deciders_(tables, tokens) {}

  // Shifts the token at this position of the input, in search of the next error. Calls go from left
  // to right until one fails.
  bool advance(Stacks& stacks, std::uint32_t position) {
    if (!is_spent(spent_, position)) {
      if (charge(spent_, stacks, position)) return true;
    } else {
      Guess guess{stacks, position, 0};
      const bool fits = keep(stacks, position);
      guess.horizon = deciders_.horizon();
      if (guesses_.empty() || guesses_.back().horizon < guess.horizon)
        guesses_.push_back(std::move(guess));
      if (fits) return true;
    }
    std::vector<Guess> guesses = std::exchange(guesses_, {});
    const auto doubtful =
        std::partition_point(guesses.begin(), guesses.end(),
                             [&](const Guess& guess) { return guess.horizon <= position; });
    if (doubtful == guesses.end()) return false;
    Guess& first = *doubtful;
    while (first.position < position && charge(spent_again_, first.stacks, first.position))
      ++first.position;
    if (first.position == position) stacks = std::move(first.stacks);
    return charge(spent_again_, stacks, position);
  }

  // The same on trial, which leaves the allowances alone.
  bool keep(Stacks& stacks, std::uint32_t position) {
    std::uint64_t spent = spent_;
    return charge(spent, stacks, position);
  }

  // Shifts a token that is not in the input.
  bool insert(Stacks& stacks, std::uint32_t token) {
    Guide guide{{}, *this, nothing, {}};
    return shift(stacks, token, guide);
  }

  // The same, after %same-line if it needs that, since no one writes that token.
  bool make_up(Stacks& stacks, std::uint32_t token) {
    const std::uint32_t same_line = tables_.layout.same_line;
    if (token == same_line) return false;
    return insert(stacks, token) || (same_line != nothing && can_shift(stacks, same_line, token) &&
                                     insert(stacks, same_line) && insert(stacks, token));
  }

  std::vector<std::uint32_t> expected(const Stacks& stacks) {
    const Mark before = mark();
    Stacks tried;
    return tables_.terminals_where([&](std::uint32_t token) {
      tried = stacks;
      const bool fits = make_up(tried, token);
      release(before);
      return fits;
    });
  }

  // Call when the queue forgets some tokens.
  void forget_tokens() { deciders_.forget_tokens(); }

private:
  // The stacks before a token on which the deciders had their way, and how far they had read.
  struct Guess {
    Stacks stacks;
    std::uint32_t position;
    std::uint32_t horizon;
  };

  // With a position, it lets the deciders pick.
  struct Guide : Follower {
    Recogniser& graph;
    std::uint32_t position;
    Action picked;

    Array<Action> options(const Tables& tables, std::uint32_t decision, Stack node) {
      if (position == nothing || tables.is_fork(decision)) return tables.options_of(decision);
      // The pre-scan of the mirror image knows nothing of an input that has an error.
      if (tables.has_mirror()) return {tables.options_of(decision).begin(), 1};
      // Where the graph branches, its first stack stands for all.
      const auto pop = [this, node]() mutable {
        if (node == nothing) return nothing;
        const std::uint32_t down = graph.first_edge(node);
        return graph.state(std::exchange(node, down == nothing ? nothing : graph.edge(down).below));
      };
      Sink ignored;
      picked = graph.deciders_.decide(decision, position, pop, ignored);
      return {&picked, 1};
    }
  };

  static bool is_spent(std::uint64_t spent, std::uint32_t position) {
    return spent > 10'000'000 + 100 * std::uint64_t{position};
  }

  // Follows all options if what has been `spent` allows, and adds the work to that.
  bool charge(std::uint64_t& spent, Stacks& stacks, std::uint32_t position) {
    Guide guide{{}, *this, is_spent(spent, position) ? position : nothing, {}};
    const std::uint64_t before = work;
    const bool fits = shift(stacks, tokens_.at(position).symbol, guide);
    spent += work - before;
    return fits;
  }

  const Tables& tables_;
  TokenQueue& tokens_;
  Deciders deciders_;
  std::uint64_t spent_ = 0;
  std::uint64_t spent_again_ = 0;
  std::vector<Guess> guesses_;  // Since the last error, by growing horizon.
};

}  // namespace takin::runtime::detail
