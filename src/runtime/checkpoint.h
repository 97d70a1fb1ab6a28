// A copy of the parser's stack from before any decision that could yet prove wrong. An error is
// looked for from there, so the tokens before it can be forgotten.
//
// Only the part of the stack that has changed is copied, so all copies together take linear time.
#pragma once

#include "runtime/recogniser.h"

namespace takin::runtime::detail {

class Checkpoint {
public:
  // Call when the stack is popped down to this height.
  void note_height(std::size_t height) { unchanged_ = std::min(unchanged_, height); }

  void take(const std::vector<std::uint32_t>& stack, std::uint32_t position) {
    loaded_ = std::min(loaded_, unchanged_);
    states_.resize(unchanged_);
    states_.insert(states_.end(), stack.begin() + static_cast<std::ptrdiff_t>(unchanged_),
                   stack.end());
    unchanged_ = stack.size();
    position_ = position;
  }

  [[nodiscard]] std::uint32_t position() const { return position_; }

  // Makes it the only stack of a graph that nothing else is loaded into.
  StackGraph::Stack load(StackGraph& graph) {
    graph.release({loaded_, loaded_ - 1});
    for (; loaded_ < states_.size(); ++loaded_) graph.push(narrow(loaded_ - 1), states_[loaded_]);
    return narrow(loaded_ - 1);
  }

private:
  std::vector<std::uint32_t> states_{0};
  std::size_t unchanged_ = 1;  // How many of them the parser's stack still has.
  std::size_t loaded_ = 1;     // And the graph.
  std::uint32_t position_ = 0;
};

}  // namespace takin::runtime::detail
