// Typed indices, and the containers that they index: states[rule] does not compile.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <limits>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace takin {

template <class Id>
concept TypedId = std::is_enum_v<Id>;

template <TypedId Id>
constexpr std::uint32_t raw(Id id) {
  return static_cast<std::uint32_t>(id);
}

template <TypedId Id>
constexpr Id id_at(std::size_t index) {
  return static_cast<Id>(index);
}

template <TypedId Id>
constexpr Id next(Id id) {
  return id_at<Id>(raw(id) + 1);
}

template <TypedId Id>
constexpr Id previous(Id id) {
  return id_at<Id>(raw(id) - 1);
}

// Stands for "no such id" where an optional would double the size of a hot array.
template <TypedId Id>
constexpr Id none = static_cast<Id>(std::numeric_limits<std::uint32_t>::max());

template <class T>
void sort_unique(std::vector<T>& items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

// The ids of a half-open interval.
template <TypedId Id>
class IdRange {
public:
  struct Iterator {
    using iterator_category = std::forward_iterator_tag;
    using value_type = Id;
    using difference_type = std::ptrdiff_t;
    using pointer = const Id*;
    using reference = Id;

    Id id;
    Id operator*() const { return id; }
    Iterator& operator++() {
      id = next(id);
      return *this;
    }
    Iterator operator++(int) { return {std::exchange(id, next(id))}; }
    bool operator==(const Iterator&) const = default;
  };

  IdRange(std::size_t first, std::size_t last) : first_(id_at<Id>(first)), last_(id_at<Id>(last)) {}
  [[nodiscard]] Iterator begin() const { return {first_}; }
  [[nodiscard]] Iterator end() const { return {last_}; }
  [[nodiscard]] std::size_t size() const { return raw(last_) - raw(first_); }

private:
  Id first_;
  Id last_;
};

// A vector indexed by one kind of id.
template <TypedId Id, class T>
class IdVector {
public:
  IdVector() = default;
  explicit IdVector(std::size_t size, const T& value = T()) : items_(size, value) {}

  Id add(T value) {
    items_.push_back(std::move(value));
    return id_at<Id>(items_.size() - 1);
  }
  void resize(std::size_t size, const T& value = T()) { items_.resize(size, value); }

  decltype(auto) operator[](Id id) { return items_[checked(id)]; }
  decltype(auto) operator[](Id id) const { return items_[checked(id)]; }
  [[nodiscard]] std::size_t size() const { return items_.size(); }
  [[nodiscard]] bool empty() const { return items_.empty(); }
  [[nodiscard]] IdRange<Id> ids() const { return {0, size()}; }
  auto begin() { return items_.begin(); }
  auto end() { return items_.end(); }
  [[nodiscard]] auto begin() const { return items_.begin(); }
  [[nodiscard]] auto end() const { return items_.end(); }
  bool operator==(const IdVector&) const = default;

private:
  [[nodiscard]] std::size_t checked(Id id) const {
    assert(raw(id) < items_.size());
    return raw(id);
  }
  std::vector<T> items_;
};

// A list for each id, all in one allocation. Adding a row invalidates the spans handed out.
template <TypedId Id, class T>
class Rows {
public:
  // Sorts (row, value) pairs into rows, keeping the order within each.
  static Rows grouped(std::size_t row_count, const std::vector<std::pair<Id, T>>& pairs) {
    Rows rows;
    rows.starts_.assign(row_count + 1, 0);
    for (const auto& pair : pairs) ++rows.starts_[raw(pair.first) + 1];
    for (std::size_t i = 0; i < row_count; ++i) rows.starts_[i + 1] += rows.starts_[i];
    rows.values_.resize(pairs.size());
    std::vector<std::uint32_t> free = rows.starts_;
    for (const auto& [row, value] : pairs) rows.values_[free[raw(row)]++] = value;
    return rows;
  }

  void reserve(std::size_t value_count) { values_.reserve(value_count); }
  Id add(std::span<const T> row) {
    values_.insert(values_.end(), row.begin(), row.end());
    starts_.push_back(static_cast<std::uint32_t>(values_.size()));
    return id_at<Id>(size() - 1);
  }

  std::span<const T> operator[](Id id) const {
    assert(raw(id) < size());
    return {values_.data() + starts_[raw(id)], values_.data() + starts_[raw(id) + 1]};
  }
  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  [[nodiscard]] IdRange<Id> ids() const { return {0, size()}; }
  [[nodiscard]] std::size_t value_count() const { return values_.size(); }

private:
  std::vector<T> values_;
  std::vector<std::uint32_t> starts_{0};
};

}  // namespace takin
