// A copy of the parser's stack from before any decision that could yet prove wrong. An error is
// looked for from there, so the tokens before it can be forgotten.
//
// Only the part of the stack that has changed is copied, so all copies together take linear time.
#pragma once

#include "runtime/stack_graph.h"

namespace takin::runtime::detail {

class Checkpoint {
public:
  explicit Checkpoint(std::uint32_t start_state) : states_{start_state} {}

  // Call when the stack is popped down to this height.
  void note_height(std::size_t height) { unchanged_ = std::min(unchanged_, height); }

  // The copy counts only once the next is proposed.
  void propose(const std::vector<std::uint32_t>& stack, std::uint32_t position) {
    confirm();
    kept_ = unchanged_;
    proposed_.assign(stack.begin() + static_cast<std::ptrdiff_t>(kept_), stack.end());
    proposed_position_ = position;
    unchanged_ = stack.size();
  }

  void take(const std::vector<std::uint32_t>& stack, std::uint32_t position) {
    propose(stack, position);
    confirm();
  }

  [[nodiscard]] std::uint32_t position() const { return position_; }

  // Makes it the only stack of a graph that nothing else is loaded into.
  StackGraph::Stack load(StackGraph& graph) {
    graph.release({loaded_, loaded_ - 1});
    for (; loaded_ < states_.size(); ++loaded_) graph.push(narrow(loaded_ - 1), states_[loaded_]);
    return narrow(loaded_ - 1);
  }

private:
  void confirm() {
    loaded_ = std::min(loaded_, kept_);
    states_.resize(kept_);
    states_.insert(states_.end(), proposed_.begin(), proposed_.end());
    position_ = proposed_position_;
    kept_ = states_.size();
    proposed_.clear();
  }

  std::vector<std::uint32_t> states_;
  std::uint32_t position_ = 0;
  std::size_t loaded_ = 1;  // How many of the states the graph has.

  // The proposed copy is so many of those states, and then these.
  std::size_t kept_ = 1;
  std::vector<std::uint32_t> proposed_;
  std::uint32_t proposed_position_ = 0;
  std::size_t unchanged_ = 1;  // How much of it the parser's stack still has.
};

}  // namespace takin::runtime::detail
