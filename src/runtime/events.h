// The sink that tells of a tree's nodes in post-order, and builds nothing.
#pragma once

#include "runtime/diagnostic.h"
#include "runtime/sink.h"

namespace takin::runtime::detail {

template <class OnToken, class OnNode>
class EventSink : public Sink {
public:
  EventSink(const ShapeTables& shapes, std::string_view text, OnToken& on_token, OnNode& on_node)
      : shapes_(shapes), text_(text), on_token_(on_token), on_node_(on_node) {}

  void shift(const Token& token, std::uint32_t /*state*/) {
    starts_.push_back(orphans_);
    if (!shapes_.has_leaf(token.symbol)) return;
    ++orphans_;
    const Span span = token.span;
    on_token_(static_cast<Kind>(token.symbol), span,
              std::string_view(text_.data() + span.begin, span.end - span.begin));
  }

  void reduce(std::uint32_t rule, std::uint32_t /*state*/) {
    const ShapeTables::Rule& shape = shapes_.rules[rule];
    starts_.resize(starts_.size() + 1 - shape.length, orphans_);
    if (shape.sort == ShapeTables::Rule::hidden) return;
    const std::uint32_t children = orphans_ - starts_.back();
    orphans_ = starts_.back() + 1;
    on_node_(static_cast<Kind>(shape.symbol), rule, children);
  }

private:
  const ShapeTables& shapes_;
  std::string_view text_;
  OnToken& on_token_;
  OnNode& on_node_;
  std::uint32_t orphans_ = 0;          // The nodes that have no parent yet.
  std::vector<std::uint32_t> starts_;  // For each symbol on the stack, how many were before it.
};

}  // namespace takin::runtime::detail
