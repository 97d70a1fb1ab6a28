// A set of ids below a fixed bound, one bit each.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "base/ids.h"

namespace takin {

// Operations on two sets require that both have the same bound.
template <TypedId Id>
class IdSet {
public:
  using Word = std::uint64_t;
  static constexpr std::size_t word_bits = 64;

  class Iterator {
  public:
    using iterator_category = std::input_iterator_tag;
    using value_type = Id;
    using difference_type = std::ptrdiff_t;
    using pointer = const Id*;
    using reference = Id;

    Iterator(std::span<const Word> words, std::size_t index) : words_(words), index_(index) {
      if (index_ < words_.size()) rest_ = words_[index_];
      skip_empty_words();
    }
    Id operator*() const {
      return id_at<Id>(index_ * word_bits + static_cast<std::size_t>(std::countr_zero(rest_)));
    }
    Iterator& operator++() {
      rest_ &= rest_ - 1;
      skip_empty_words();
      return *this;
    }
    bool operator==(const Iterator& other) const {
      return index_ == other.index_ && rest_ == other.rest_;
    }

  private:
    void skip_empty_words() {
      while (rest_ == 0 && index_ < words_.size()) {
        if (++index_ < words_.size()) rest_ = words_[index_];
      }
    }
    std::span<const Word> words_;
    std::size_t index_;
    Word rest_ = 0;
  };

  IdSet() = default;
  explicit IdSet(std::size_t bound) : words_((bound + word_bits - 1) / word_bits) {}
  explicit IdSet(std::span<const Word> words) : words_(words.begin(), words.end()) {}

  [[nodiscard]] bool contains(Id id) const { return (words_[word(id)] & bit(id)) != 0; }
  void erase(Id id) { words_[word(id)] &= ~bit(id); }
  void clear() { std::ranges::fill(words_, 0); }

  // Returns whether the set grew.
  bool insert(Id id) {
    const bool added = !contains(id);
    words_[word(id)] |= bit(id);
    return added;
  }
  bool insert(const IdSet& other) {
    Word added = 0;
    for (std::size_t i = 0; i < words_.size(); ++i) {
      added |= other.words_[i] & ~words_[i];
      words_[i] |= other.words_[i];
    }
    return added != 0;
  }
  void intersect(const IdSet& other) {
    for (std::size_t i = 0; i < words_.size(); ++i) words_[i] &= other.words_[i];
  }
  // Becomes the intersection of two sets, given by their words. Returns whether it has any id.
  bool assign_common(std::span<const Word> one, std::span<const Word> other) {
    Word any = 0;
    for (std::size_t i = 0; i < words_.size(); ++i) any |= words_[i] = one[i] & other[i];
    return any != 0;
  }
  void subtract(const IdSet& other) {
    for (std::size_t i = 0; i < words_.size(); ++i) words_[i] &= ~other.words_[i];
  }

  [[nodiscard]] bool meets(const IdSet& other) const {
    for (std::size_t i = 0; i < words_.size(); ++i) {
      if ((words_[i] & other.words_[i]) != 0) return true;
    }
    return false;
  }
  [[nodiscard]] bool empty() const {
    return std::ranges::all_of(words_, [](Word word) { return word == 0; });
  }
  [[nodiscard]] std::size_t size() const {
    std::size_t count = 0;
    for (const Word word : words_) count += static_cast<std::size_t>(std::popcount(word));
    return count;
  }

  [[nodiscard]] std::span<const Word> words() const { return words_; }
  [[nodiscard]] Iterator begin() const { return {words_, 0}; }
  [[nodiscard]] Iterator end() const { return {words_, words_.size()}; }
  bool operator==(const IdSet&) const = default;

private:
  static std::size_t word(Id id) { return raw(id) / word_bits; }
  static Word bit(Id id) { return Word{1} << (raw(id) % word_bits); }
  std::vector<Word> words_;
};

}  // namespace takin
