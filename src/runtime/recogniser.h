// Finding the first token that no sentence can have, and all that could stand in its place.
//
// A decider that reads past an error may pick the wrong action. So this takes all of a decision's
// actions, on a graph of stacks. That can take quadratic time, so it has an allowance of work, past
// which it follows the deciders after all.
#pragma once

#include <utility>

#include "runtime/deciders.h"
#include "runtime/stack_graph.h"

namespace takin::runtime::detail {

class Recogniser : public StackGraph {
public:
  Recogniser(const Tables& tables, TokenQueue& tokens)
      : StackGraph(tables), tables_(tables), tokens_(tokens), deciders_(tables, tokens) {}

  // Shifts the token at this position of the input, in search of the next error.
  bool advance(Stacks& stacks, std::uint32_t position) {
    const std::uint64_t before = work;
    const bool fits = keep(stacks, position);
    spent_ += work - before;
    return fits;
  }

  // The same on trial, which leaves the allowance alone.
  bool keep(Stacks& stacks, std::uint32_t position) {
    const std::uint32_t token = tokens_.at(position).symbol;
    const bool is_spent = spent_ > 10'000'000 + 100 * std::uint64_t{position};
    Guide guide{{}, *this, is_spent ? position : nothing, {}};
    return shift(stacks, token, guide);
  }

  // Shifts a token that is not in the input.
  bool insert(Stacks& stacks, std::uint32_t token) {
    Guide guide{{}, *this, nothing, {}};
    return shift(stacks, token, guide);
  }

  std::vector<std::uint32_t> expected(const Stacks& stacks) {
    const Mark before = mark();
    Stacks tried;
    return tables_.terminals_where([&](std::uint32_t token) {
      tried = stacks;
      const bool fits = insert(tried, token);
      release(before);
      return fits;
    });
  }

  // Call when the queue forgets its tokens.
  void forget_tokens() { deciders_.forget_tokens(); }

private:
  // With a position, it lets the deciders pick.
  struct Guide : Follower {
    Recogniser& graph;
    std::uint32_t position;
    Action picked;

    Array<Action> options(const Tables& tables, std::uint32_t decision, Stack node) {
      if (position == nothing) return tables.options_of(decision);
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

  const Tables& tables_;
  TokenQueue& tokens_;
  Deciders deciders_;
  std::uint64_t spent_ = 0;
};

}  // namespace takin::runtime::detail
