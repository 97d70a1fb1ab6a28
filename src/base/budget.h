// A limit on a search, counted in steps and never in seconds, so that every machine gives the
// same answer.
#pragma once

#include <atomic>
#include <cstdint>

namespace takin {

class Budget {
public:
  // Setting `interrupted` empties the budget.
  explicit Budget(std::int64_t steps, const std::atomic<bool>* interrupted = nullptr)
      : left_(steps), interrupted_(interrupted) {}

  void spend(std::size_t steps) { left_ -= static_cast<std::int64_t>(steps); }
  // No effort lets one search take more memory than this.
  void note_memory(std::size_t bytes) {
    constexpr std::size_t most_bytes = 400'000'000;
    if (bytes > most_bytes) left_ = -1;
  }
  [[nodiscard]] bool is_spent() const {
    return left_ < 0 || (interrupted_ != nullptr && interrupted_->load(std::memory_order_relaxed));
  }

private:
  std::int64_t left_;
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
  [[nodiscard]] Budget budget(std::int64_t at_level_one) const {
    return Budget(scale(at_level_one) / divisor, interrupted);
  }
  // For the attempts that are meant to be quick at any level.
  [[nodiscard]] Effort unscaled() const { return {1, interrupted, divisor}; }
  [[nodiscard]] bool is_interrupted() const { return interrupted != nullptr && *interrupted; }
};

}  // namespace takin
