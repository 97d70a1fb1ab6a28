// Finding runs of reductions that repeat for ever, whether the stacks grow or not. Unrestricted
// rules can cause them, and so can conflicts that yacc's defaults resolve.
//
// The watch takes a snapshot of both stacks whenever the number of steps has doubled, and tracks
// the lowest cell of each that has been read since. If the parts from those cells upwards are on
// top again, and neither stack is shorter, the same moves must follow, and lead to the same again.
#pragma once

#include "runtime/text.h"

namespace takin::runtime::detail {

class LoopWatch {
public:
  using Stack = std::vector<std::uint32_t>;

  // Call before each reduction, which will uncover the state `length` cells down. The `step` counts
  // from 1 since the parser last made progress.
  bool repeats(std::uint64_t step, const Stack& states, const Stack& input, std::size_t length) {
    if (step > 1 && work_left_ > 0) {
      input_.reach(input.size());
      --work_left_;
      if (input_.recurs(input, work_left_) && states_.recurs(states, work_left_)) return true;
    }
    if ((step & (step - 1)) == 0) {
      // Comparing could take longer than parsing, so it has a budget, which grows with the steps.
      work_left_ = static_cast<std::int64_t>(4 * step);
      states_.take(states, 4 * step + length + 1);
      input_.take(input, 4 * step);
    }
    states_.reach(states.size() - length);
    return false;
  }

  // Call after a move that is neither a shift nor a reduction.
  void forget() { work_left_ = 0; }

private:
  struct Snapshot {
    Stack top;
    std::size_t height = 0;
    std::size_t lowest = 0;  // As a height.

    void take(const Stack& stack, std::uint64_t most) {
      const auto count = static_cast<std::ptrdiff_t>(std::min<std::uint64_t>(stack.size(), most));
      top.assign(stack.end() - count, stack.end());
      height = lowest = stack.size();
    }
    void reach(std::size_t cell) { lowest = std::min(lowest, cell); }
    [[nodiscard]] bool recurs(const Stack& stack, std::int64_t& work_left) const {
      const std::size_t count = height - lowest + 1;
      if (stack.size() < height || count > top.size()) return false;
      const auto end = top.rbegin() + static_cast<std::ptrdiff_t>(count);
      const auto differing = std::mismatch(top.rbegin(), end, stack.rbegin()).first;
      work_left -= differing - top.rbegin();
      return differing == end;
    }
  };

  Snapshot states_;
  Snapshot input_;
  std::int64_t work_left_ = 0;
};

}  // namespace takin::runtime::detail
