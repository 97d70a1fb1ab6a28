// Numbers distinct sequences in order of first appearance: kernels, subsets, table rows.
#pragma once

#include <algorithm>
#include <cstring>
#include <span>
#include <type_traits>
#include <vector>

#include "base/ids.h"

namespace takin {

// The hash table holds ids alone and the sequences lie back to back, so a million short keys
// cost a few allocations where a map of vectors would cost a million.
template <TypedId Id, class T>
class Interner {
  static_assert(std::has_unique_object_representations_v<T>, "sequences are compared as bytes");

public:
  struct Result {
    Id id;
    bool is_new;
  };

  // `sequence` must not point into this interner.
  Result intern(std::span<const T> sequence) {
    if (2 * (rows_.size() + 1) > slots_.size()) grow();
    const std::uint32_t hash = hash_of(sequence);
    Slot& slot = slots_[locate(sequence, hash)];
    if (slot.id != none<Id>) return {slot.id, false};
    slot = {hash, rows_.add(sequence)};
    return {slot.id, true};
  }

  void reserve(std::size_t value_count) { rows_.reserve(value_count); }

  std::span<const T> operator[](Id id) const { return rows_[id]; }
  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  [[nodiscard]] std::size_t value_count() const { return rows_.value_count(); }
  [[nodiscard]] Rows<Id, T> take_rows() && { return std::move(rows_); }

private:
  struct Slot {
    std::uint32_t hash = 0;
    Id id = none<Id>;
  };

  static std::uint32_t hash_of(std::span<const T> sequence) {
    constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
    const auto bytes = std::as_bytes(sequence);
    std::uint64_t hash = bytes.size();
    std::size_t at = 0;
    const auto mix = [&](std::size_t count) {
      std::uint64_t word = 0;
      std::memcpy(&word, bytes.data() + at, count);
      hash = ((hash >> 29) ^ hash ^ word) * golden_ratio;
    };
    for (; at + sizeof hash <= bytes.size(); at += sizeof hash) mix(sizeof hash);
    if (at < bytes.size()) mix(bytes.size() - at);
    return static_cast<std::uint32_t>(hash >> 32);
  }

  [[nodiscard]] bool holds(Id id, std::span<const T> sequence) const {
    const auto row = rows_[id];
    return row.size() == sequence.size() &&
           (row.empty() || std::memcmp(row.data(), sequence.data(), row.size_bytes()) == 0);
  }

  [[nodiscard]] std::size_t locate(std::span<const T> sequence, std::uint32_t hash) const {
    for (std::size_t at = hash;; ++at) {
      at &= slots_.size() - 1;
      const Slot& slot = slots_[at];
      if (slot.id == none<Id> || (slot.hash == hash && holds(slot.id, sequence))) return at;
    }
  }

  void grow() {
    std::vector<Slot> larger(std::max<std::size_t>(16, 2 * slots_.size()));
    const std::size_t mask = larger.size() - 1;
    for (const Slot& slot : slots_) {
      if (slot.id == none<Id>) continue;
      std::size_t at = slot.hash & mask;
      while (larger[at].id != none<Id>) at = (at + 1) & mask;
      larger[at] = slot;
    }
    slots_ = std::move(larger);
  }

  Rows<Id, T> rows_;
  std::vector<Slot> slots_;
};

}  // namespace takin
