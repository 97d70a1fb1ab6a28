// One token's worth of moves with unrestricted rules, on a stack that must stay as it is.
//
// The token lies beneath all that the rules push back, so once it is shifted, one stack is again
// the whole configuration. The graph of stacks can therefore find and repair errors as it always
// does.
#pragma once

#include "runtime/loops.h"
#include "runtime/tables.h"

namespace takin::runtime::detail {

class Pushback {
public:
  enum class Result : std::uint8_t {
    shifted,
    unexpected,  // The table has no move on the token.
    misfit,      // Symbols were pushed back, and that led nowhere.
  };

  explicit Pushback(const Tables& tables) : tables_(tables), most_steps_(tables.most_steps) {}

  // Leaves `base` at what is left of the stack, and `states()` as its state and those above it.
  template <class Graph>
  Result run(Graph& graph, std::uint32_t& base, std::uint32_t token) {
    states_.assign(1, graph.state(base));
    input_.assign(1, token);
    std::uint64_t steps = 0;
    bool has_pushed = false;
    for (std::uint64_t watched = 0;;) {
      ++graph.work;
      const Action action = tables_.action(states_.back(), input_.back());
      if (action.verb() == Action::accept) return Result::shifted;
      if (action.verb() == Action::shift) {
        states_.push_back(action.operand());
        if (input_.size() == 1 && token != end_of_input) return Result::shifted;
        if (input_.size() > 1) input_.pop_back();
        continue;
      }
      if (action.verb() != Action::reduce) {
        const bool is_at_token = !has_pushed && tables_.states[states_.back()].reads_token != 0;
        return is_at_token ? Result::unexpected : Result::misfit;
      }
      if (++steps > most_steps_) return give_up();
      const Tables::Rule& rule = tables_.rules[action.operand()];
      if (rule.length < states_.size()) {
        if (loops_.repeats(++watched, states_, input_, rule.length)) return Result::misfit;
        states_.resize(states_.size() - rule.length);
      } else {
        for (std::size_t i = states_.size() - 1; i < rule.length; ++i)
          base = graph.edge(graph.first_edge(base)).below;
        states_.assign(1, graph.state(base));
        watched = 0;  // No loop can use up the base.
      }
      states_.push_back(tables_.go(states_.back(), rule.lhs));
      has_pushed = has_pushed || rule.pushes != nothing;
      tables_.for_each_pushed(rule, [&](std::uint32_t symbol) { input_.push_back(symbol); });
    }
  }

  [[nodiscard]] const std::vector<std::uint32_t>& states() const { return states_; }

private:
  // A repair tries many tokens, and each could run to the limit.
  Result give_up() {
    constexpr std::uint64_t least_steps = 10'000;
    most_steps_ = std::max(most_steps_ / 2, std::min(most_steps_, least_steps));
    return Result::misfit;
  }

  const Tables& tables_;
  std::uint64_t most_steps_;
  std::vector<std::uint32_t> states_;
  std::vector<std::uint32_t> input_;
  LoopWatch loops_;
};

}  // namespace takin::runtime::detail
