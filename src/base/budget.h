// A limit on a search, counted in steps and never in seconds, so that every machine gives the
// same answer.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>

namespace takin {

class Budget {
public:
  // Setting `interrupted` empties the budget.
  explicit Budget(std::int64_t steps, const std::atomic<bool>* interrupted = nullptr)
      : steps_(steps), left_(steps), interrupted_(interrupted) {}

  void spend(std::size_t steps) { left_ -= static_cast<std::int64_t>(steps); }
  [[nodiscard]] std::int64_t left() const { return std::max<std::int64_t>(left_, 0); }
  [[nodiscard]] std::size_t spent() const { return static_cast<std::size_t>(steps_ - left_); }
  // Calls `search` with a budget of its own, of at most `steps` from this one.
  template <class Search>
  auto lend(std::int64_t steps, Search search) {
    Budget part(std::min(steps, left_), interrupted_);
    auto result = search(part);
    spend(part.spent());
    return result;
  }
  // No effort lets one search take more memory than this.
  void note_memory(std::size_t bytes) {
    constexpr std::size_t most_bytes = 400'000'000;
    if (bytes > most_bytes) is_too_large_ = true;
  }
  [[nodiscard]] bool is_spent() const {
    return left_ < 0 || is_too_large_ ||
           (interrupted_ != nullptr && interrupted_->load(std::memory_order_relaxed));
  }

private:
  std::int64_t steps_;
  std::int64_t left_;
  bool is_too_large_ = false;
  const std::atomic<bool>* interrupted_;
};

// How hard searches may try, and how the user follows and stops them.
struct Effort {
  static constexpr int highest_level = 9;

  int level = 1;  // 0 searches for nothing; each step above 1 allows ten times the work.
  const std::atomic<bool>* interrupted = nullptr;
  std::int64_t divisor = 1;  // Of every budget, for callers that judge many grammars.

  [[nodiscard]] std::int64_t scale(std::int64_t at_level_one) const {
    for (int i = 1; i < level; ++i) at_level_one *= 10;
    return at_level_one;
  }
  [[nodiscard]] std::int64_t steps(std::int64_t at_level_one) const {
    return scale(at_level_one) / divisor;
  }
  [[nodiscard]] Budget budget(std::int64_t at_level_one) const {
    return Budget(steps(at_level_one), interrupted);
  }
  // For the attempts that are meant to be quick at any level.
  [[nodiscard]] Effort unscaled() const { return {1, interrupted, divisor}; }
  [[nodiscard]] bool is_interrupted() const { return interrupted != nullptr && *interrupted; }
};

}  // namespace takin
