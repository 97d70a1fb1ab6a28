// The sink that tells of a tree's nodes in post-order, and builds nothing.
#pragma once

#include <utility>

#include "runtime/diagnostic.h"
#include "runtime/sink.h"

namespace takin::runtime::detail {

template <class OnToken, class OnNode>
class EventSink : public Sink {
public:
  EventSink(const Tables& tables, std::string_view text, OnToken& on_token, OnNode& on_node)
      : shapes_(tables.shapes),
        soft_as_(tables.soft_as),
        text_(text),
        on_token_(on_token),
        on_node_(on_node) {}

  void shift(const Token& token, std::uint32_t /*state*/) {
    release_held();
    starts_.push_back(orphans_);
    if (!shapes_.has_leaf(token.symbol)) return;
    ++orphans_;
    held_ = token;
    if (soft_as_.empty() || soft_as_[token.symbol] == 0) release_held();
  }

  void reduce(std::uint32_t rule, std::uint32_t /*state*/) {
    const ShapeTables::Rule& shape = shapes_.rules[rule];
    const bool is_soft = shape.sort == ShapeTables::Rule::soft;
    if (is_soft && held_.symbol != nothing) held_.symbol = shape.symbol;
    release_held();
    if (shape.length != 1) starts_.resize(starts_.size() + 1 - shape.length, orphans_);
    if (is_soft || shape.sort == ShapeTables::Rule::hidden) return;
    const std::uint32_t children = orphans_ - starts_.back();
    orphans_ = starts_.back() + 1;
    if (is_news()) on_node_(static_cast<Kind>(shapes_.kind_of(shape.symbol)), rule, children);
  }

  void shift_pushed(std::uint32_t symbol, std::uint32_t /*state*/) {
    starts_.push_back(orphans_++);
    if (is_news()) on_node_(static_cast<Kind>(symbol), std::uint32_t{0}, std::uint32_t{0});
  }

  // For a second parse of the same text. What the first has told is not told again.
  void start_over() {
    told_before_ = std::exchange(told_, 0);
    held_.symbol = nothing;
    orphans_ = 0;
    starts_.clear();
  }

private:
  bool is_news() { return ++told_ > told_before_; }

  void release_held() {
    if (held_.symbol == nothing) return;
    const Span span = held_.span;
    const auto kind = static_cast<Kind>(std::exchange(held_.symbol, nothing));
    if (is_news())
      on_token_(kind, span, std::string_view(text_.data() + span.begin, span.end - span.begin));
  }

  const ShapeTables& shapes_;
  Array<std::uint32_t> soft_as_;
  Token held_{nothing, false, {}};  // A soft keyword, until the next move shows what it is.
  std::string_view text_;
  OnToken& on_token_;
  OnNode& on_node_;
  std::uint64_t told_ = 0;
  std::uint64_t told_before_ = 0;
  std::uint32_t orphans_ = 0;          // The nodes that have no parent yet.
  std::vector<std::uint32_t> starts_;  // For each symbol on the stack, how many were before it.
};

}  // namespace takin::runtime::detail
