// A hash table keyed by two ids.
#pragma once

#include <tsl/robin_map.h>

#include <cstdint>

namespace takin {

// std::hash leaves integers as they are, and a table that takes the low bits would see one half
// only.
struct MixingHash {
  std::size_t operator()(std::uint64_t key) const {
    key *= 0x9e3779b97f4a7c15;
    return static_cast<std::size_t>(key ^ key >> 32);
  }
};

constexpr std::uint64_t pair_key(std::uint32_t first, std::uint32_t second) {
  return std::uint64_t{first} << 32 | second;
}

template <class T>
using PairMap = tsl::robin_map<std::uint64_t, T, MixingHash>;

}  // namespace takin
