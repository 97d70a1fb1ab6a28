// Seeded random numbers that are the same on every platform, as <random>'s distributions are not.
#pragma once

#include <cstdint>
#include <random>

namespace takin {

class Random {
public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  // A number in [0, bound). The bias is negligible for bounds far below 2^64.
  std::size_t below(std::size_t bound) { return static_cast<std::size_t>(engine_() % bound); }
  bool one_in(std::size_t odds) { return below(odds) == 0; }

  template <class Range>
  decltype(auto) pick(const Range& range) {
    return range[below(range.size())];
  }

private:
  std::mt19937_64 engine_;
};

}  // namespace takin
