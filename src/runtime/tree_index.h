// What a tree's records leave out: parents, the spans of inner nodes, the nodes' numbers, and
// lines. Each is worked out for the whole tree, in linear time, when it is first asked for.
#pragma once

#include <atomic>
#include <memory>

#include "runtime/records.h"

namespace takin::runtime::detail {

// Threads that ask at the same time may each make the value, but all get the same one.
template <class T>
class Lazy {
public:
  Lazy() = default;
  Lazy(const Lazy&) = delete;
  Lazy& operator=(const Lazy&) = delete;
  ~Lazy() { forget(); }

  template <class Make>
  const T& get(Make make) const {
    const T* known = value_.load(std::memory_order_acquire);
    if (known != nullptr) return *known;
    auto made = std::make_unique<const T>(make());
    return value_.compare_exchange_strong(known, made.get()) ? *made.release() : *known;
  }

  // Null if nobody has asked.
  [[nodiscard]] const T* peek() const { return value_.load(std::memory_order_acquire); }
  void forget() { delete value_.exchange(nullptr); }

private:
  mutable std::atomic<const T*> value_{nullptr};
};

// All of a tree. It never moves, since the nodes' handles point to it.
class Storage {
public:
  // Leaves it without nodes, but with their memory. The tables' arrays must outlive the tree.
  void reset(const ShapeTables& tables, std::string_view borrowed) {
    shapes = tables;
    text = borrowed;
    records.size = 0;
    records.odd_tokens.clear();
    records.pushed.clear();
    joints_.forget();
    lines_.forget();
    parents_.forget();
    spans_.forget();
    numbers_.forget();
  }

  void own_text(std::string copy) { text = copy_ = std::move(copy); }

  // At the bottom of its chain.
  [[nodiscard]] std::uint32_t symbol_of(const Record& record) const {
    return record.is(Record::token) ? record.symbol() : shapes.rules[record.rule()].symbol;
  }

  // The unit rule of the node that has this symbol in the record's chain. Nothing at the bottom.
  [[nodiscard]] std::uint32_t unit_rule(const Record& record, std::uint32_t symbol) const {
    const std::uint32_t bottom = symbol_of(record);
    return symbol == bottom ? nothing : shapes.chains.find(symbol, bottom, nothing);
  }

  // How many nodes of the record's chain lie below this symbol.
  [[nodiscard]] std::uint32_t height(const Record& record, std::uint32_t symbol) const {
    std::uint32_t count = 0;
    for (std::uint32_t rule = 0; (rule = unit_rule(record, symbol)) != nothing; ++count)
      symbol = shapes.only_part(rule).symbol;
    return count;
  }

  [[nodiscard]] const Text& lines() const {
    return lines_.get([this] { return Text(text); });
  }

  // Nothing for the root.
  [[nodiscard]] std::uint32_t parent(std::uint32_t record) const {
    return parents_.get([this] { return find_parents(); })[record];
  }

  [[nodiscard]] Span span(std::uint32_t record) const {
    if (const Record& token = records[record]; token.is(Record::token) && token.length() > 0)
      return {token.start, token.start + token.length()};
    const std::vector<Span>* known = spans_.peek();
    if (known != nullptr) return (*known)[record];
    const Span first = span_at_edge(record, false);
    const Span last = span_at_edge(record, true);
    if (first.begin != first.end && last.begin != nothing) return {first.begin, last.end};
    return spans_.get([this] { return find_spans(); })[record];
  }

  // In post-order, that of the node at the bottom of the record's chain.
  [[nodiscard]] std::uint32_t number(std::uint32_t record) const {
    return numbers_.get([this] { return find_numbers(); })[record];
  }

  [[nodiscard]] bool is_of_sort(const Record& record, ShapeTables::Rule::Sort sort) const {
    return !record.is(Record::token) && shapes.rules[record.rule()].sort == sort;
  }

  // The record of the rule that pushed this one back. Nothing if recovery has dropped it.
  [[nodiscard]] std::uint32_t joint_of(const Record& pushed) const {
    const Joints& joints = joints_.get([this] { return find_joints(); });
    const std::pair<std::uint32_t, std::uint32_t> key{records.pushed[pushed.start].joint, 0};
    const auto found = std::lower_bound(joints.begin(), joints.end(), key);
    return found != joints.end() && found->first == key.first ? found->second : nothing;
  }

  [[nodiscard]] std::size_t bytes() const {
    return records.size * sizeof(Record) + records.odd_tokens.size() * sizeof(Records::OddToken) +
           records.pushed.size() * sizeof(Records::Pushed) + bytes_of(joints_) +
           bytes_of(parents_) + bytes_of(spans_) + bytes_of(numbers_);
  }

  ShapeTables shapes;
  std::string_view text;
  Records records;

private:
  using Joints = std::vector<std::pair<std::uint32_t, std::uint32_t>>;  // A start, and its record.

  template <class T>
  static std::size_t bytes_of(const Lazy<std::vector<T>>& table) {
    return table.peek() == nullptr ? 0 : table.peek()->size() * sizeof(T);
  }

  // That of the first or the last leaf, if it is a token and is near. Otherwise nothing.
  [[nodiscard]] Span span_at_edge(std::uint32_t record, bool is_last) const {
    constexpr int most_steps = 48;
    int steps = 0;
    for (; records[record].has_children() && steps < most_steps; ++steps) {
      record = records[record].start;
      for (; is_last && !records[record].is(Record::last) && steps < most_steps; ++steps) ++record;
    }
    const bool is_found = steps < most_steps && records[record].is(Record::token);
    return is_found ? records.span_of_token(records[record]) : Span{nothing, nothing};
  }

  template <class Visit>
  void for_each_in_post_order(Visit visit) const {
    std::vector<std::uint32_t> above;
    for (std::uint32_t record = records.size - 1;; ++record) {
      for (; records[record].has_children(); record = records[record].start)
        above.push_back(record);
      for (visit(record); records[record].is(Record::last); visit(record)) {
        if (above.empty()) return;
        record = above.back();
        above.pop_back();
      }
    }
  }

  [[nodiscard]] std::vector<std::uint32_t> find_parents() const {
    std::vector<std::uint32_t> parents(records.size, nothing);
    for (std::uint32_t record = 0; record < records.size; ++record)
      records.for_each_child(record, [&](std::uint32_t child) { parents[child] = record; });
    return parents;
  }

  [[nodiscard]] Joints find_joints() const {
    Joints joints;
    for_each_in_post_order([&](std::uint32_t record) {
      if (is_of_sort(records[record], ShapeTables::Rule::joint))
        joints.emplace_back(records[record].start, record);
    });
    std::sort(joints.begin(), joints.end());
    return joints;
  }

  [[nodiscard]] std::vector<std::uint32_t> find_numbers() const {
    std::vector<std::uint32_t> numbers(records.size);
    std::uint64_t count = 0;
    for_each_in_post_order([&](std::uint32_t record) {
      numbers[record] = static_cast<std::uint32_t>(count);
      count += 1 + height(records[record], records[record].stands_as());
    });
    if (count >= nothing) run_out<std::length_error>("too many nodes");
    return numbers;
  }

  // A node without text stands after the token before it.
  [[nodiscard]] std::vector<Span> find_spans() const {
    std::vector<Span> spans(records.size);
    std::uint32_t offset = records.origin;
    for_each_in_post_order([&](std::uint32_t record) {
      Span span{offset, offset};
      if (records[record].is(Record::token)) span = records.span_of_token(records[record]);
      records.for_each_child(record, [&](std::uint32_t child) {
        if (spans[child].begin != spans[child].end)
          span.begin = std::min(span.begin, spans[child].begin);
      });
      spans[record] = span;
      offset = span.end;
    });
    move_leading_empty_nodes(spans);
    return spans;
  }

  // That token may be outside its parent. The node then moves to the parent's first text.
  void move_leading_empty_nodes(std::vector<Span>& spans) const {
    std::vector<bool> has_moved(records.size);
    for (std::uint32_t record = records.size; record-- > 0;) {
      const Span span = spans[record];
      bool is_leading = span.begin != span.end || has_moved[record];
      records.for_each_child(record, [&](std::uint32_t child) {
        is_leading = is_leading && spans[child].begin == spans[child].end;
        if (!is_leading) return;
        spans[child] = {span.begin, span.begin};
        has_moved[child] = true;
      });
    }
  }

  std::string copy_;
  Lazy<Text> lines_;
  Lazy<std::vector<std::uint32_t>> parents_;
  Lazy<Joints> joints_;
  Lazy<std::vector<Span>> spans_;
  Lazy<std::vector<std::uint32_t>> numbers_;
};

}  // namespace takin::runtime::detail
