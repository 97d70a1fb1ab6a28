// A parser that builds nothing, and whose old stacks stay good. Error recovery tries things on it.
//
// A decider that reads past an error may pick the wrong action. So this takes all of a decision's
// actions, and keeps a stack for each. That finds the first token that no sentence can have, and
// all that could stand in its place.
#pragma once

#include "runtime/deciders.h"

namespace takin::runtime::detail {

class Recogniser {
public:
  using Stack = std::uint32_t;
  using Stacks = std::vector<Stack>;
  static constexpr Stack bottom = 0;

  Recogniser(const Tables& tables, const Arena& tokens)
      : tables_(tables), deciders_(tables, tokens, tokens.size()) {}

  // Adds to `results` what `from` can become by shifting the token, or by accepting at the end of
  // input. With the token's `position` in the input, deciders keep their number down.
  void shift(Stack from, std::uint32_t token, Stacks& results, std::uint32_t position = nothing) {
    const std::size_t old_cells = cells_.size();
    const std::size_t old_results = results.size();
    pending_.assign(1, {from, tables_.action(cells_[from].state, token)});
    for (std::uint64_t left = tables_.most_moves(cells_[from].height);
         !pending_.empty() && left > 0; --left) {
      const Choice choice = pending_.back();
      pending_.pop_back();
      ++work;
      const Action action = choice.action;
      if (action.verb() == Action::decide) {
        fork(choice, results.size() + pending_.size() < most_stacks ? nothing : position);
      } else if (action.verb() == Action::accept) {
        add(choice.stack, results);
      } else if (action.verb() == Action::shift && token != end_of_input) {
        add(push(choice.stack, action.operand()), results);
      } else if (action.verb() != Action::reject) {
        const Stack next = action.verb() == Action::shift ? push(choice.stack, action.operand())
                                                          : reduce(choice.stack, action.operand());
        pending_.push_back({next, tables_.action(cells_[next].state, token)});
      }
    }
    if (results.size() == old_results) cells_.resize(old_cells);
  }

  // Returns false, and leaves them as they are, if none can shift the token.
  bool shift(Stacks& stacks, std::uint32_t token, std::uint32_t position = nothing) {
    shifted_.clear();
    for (const Stack stack : stacks) shift(stack, token, shifted_, position);
    if (shifted_.empty()) return false;
    stacks.swap(shifted_);
    return true;
  }

  // Equal for stacks with equal states.
  [[nodiscard]] std::uint64_t fingerprint(Stack stack) const { return cells_[stack].fingerprint; }

  // Frees all stacks that were made since `mark` was taken.
  [[nodiscard]] std::size_t mark() const { return cells_.size(); }
  void release(std::size_t mark) { cells_.resize(mark); }

  std::uint64_t work = 0;  // Moves so far.

private:
  static constexpr std::size_t most_stacks = 64;

  struct Cell {
    std::uint64_t fingerprint;
    std::uint32_t state;
    Stack below;
    std::uint32_t height;
  };
  struct Choice {
    Stack stack;
    Action action;
  };

  Stack push(Stack below, std::uint32_t state) {
    const std::uint64_t mixed = (fingerprint(below) + state) * 0x9e3779b97f4a7c15;
    cells_.push_back({mixed ^ (mixed >> 29), state, below, cells_[below].height + 1});
    return narrow(cells_.size() - 1);
  }

  Stack reduce(Stack stack, std::uint32_t number) {
    const Tables::Rule& rule = tables_.rules[number];
    for (std::uint32_t i = 0; i < rule.length; ++i) stack = cells_[stack].below;
    return push(stack, tables_.go(cells_[stack].state, rule.lhs));
  }

  void fork(const Choice& choice, std::uint32_t position) {
    if (position != nothing) {
      const auto pop = [this, stack = choice.stack]() mutable {
        if (stack == nothing) return nothing;
        const Cell& cell = cells_[stack];
        stack = cell.below;
        return cell.state;
      };
      pending_.push_back({choice.stack, deciders_.decide(choice.action.operand(), position, pop)});
      return;
    }
    const DeciderTables::Decision& decision = tables_.deciders.decisions[choice.action.operand()];
    for (std::uint32_t i = 0; i < decision.option_count; ++i) {
      pending_.push_back({choice.stack, {tables_.deciders.options[decision.first_option + i]}});
    }
  }

  void add(Stack stack, Stacks& results) const {
    const auto is_same = [&](Stack other) { return fingerprint(other) == fingerprint(stack); };
    if (std::none_of(results.begin(), results.end(), is_same)) results.push_back(stack);
  }

  const Tables& tables_;
  Deciders deciders_;
  std::vector<Cell> cells_{{1, 0, nothing, 0}};
  std::vector<Choice> pending_;
  Stacks shifted_;
};

}  // namespace takin::runtime::detail
