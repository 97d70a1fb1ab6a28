// The sink that builds a tree.
#pragma once

#include <cstdlib>
#include <stdexcept>

#include "runtime/sink.h"
#include "runtime/tree.h"

namespace takin::runtime::detail {

class TreeBuilder : public Sink {
public:
  // A node that comes before all tokens stands at `offset`, until its parent has a token.
  TreeBuilder(const Tables& tables, Arena& nodes, std::uint32_t offset)
      : tables_(tables), nodes_(nodes), offset_(offset) {}

  void shift(const Token& token, std::uint32_t /*state*/) {
    std::uint32_t leaf = nothing;
    if (token.symbol != end_of_input) {
      leaf = add(Record::leaf(token.symbol, token.span,
                              token.is_missing ? Record::missing_token : Record::token));
      offset_ = token.span.end;
    }
    stack_.push_back({leaf, leaf});
  }

  // A node's label holds its place in a hidden rule until the rule that uses that one names it.
  void reduce(std::uint32_t number, std::uint32_t /*state*/) {
    const Tables::Rule& rule = tables_.rules[number];
    const std::size_t height = stack_.size() - rule.length;
    const Siblings* const base = stack_.data() + height;
    Siblings all;
    for (std::uint32_t i = 0; i < rule.length; ++i) {
      if (base[i].first == nothing) continue;
      const std::uint32_t place = tables_.numbers[rule.places + i];
      if (rule.is_hidden == 0 || place > 0) adopt(base[i].first, rule, place);
      append(all, base[i]);
    }
    if (rule.is_hidden == 0) all.first = all.last = add_parent(rule.lhs, number, all);
    if (rule.length != 1) stack_.resize(height + 1);
    stack_.back() = all;
  }

  void pop(std::uint32_t /*state*/) { stack_.pop_back(); }
  void shift_error(std::uint32_t state) {
    shift({error_terminal, false, {offset_, offset_}}, state);
  }

  // For tokens that are no sentence: all that is on the stack becomes the children of a root.
  void gather() {
    Siblings all;
    for (const Siblings& part : stack_) {
      if (part.first != nothing) append(all, part);
    }
    for (std::uint32_t i = all.first; i != nothing; i = nodes_[i].next_sibling) {
      nodes_[i].parent = nodes_.size();
    }
    add_parent(tables_.start_symbol, 0, all);
  }

private:
  // A symbol on the stack is one node, or for a hidden rule, the list of its nodes so far.
  struct Siblings {
    std::uint32_t first = nothing;
    std::uint32_t last = nothing;
  };

  std::uint32_t add(const Record& node) {
    if (nodes_.size() == Record::missing_token) {
#ifdef __cpp_exceptions
      throw std::length_error("too many nodes");
#else
      std::abort();  // As when memory runs out: so many nodes take over 100 GB.
#endif
    }
    return nodes_.add(node);
  }

  void append(Siblings& list, const Siblings& more) {
    (list.first == nothing ? list.first : nodes_[list.last].next_sibling) = more.first;
    list.last = more.last;
  }

  void adopt(std::uint32_t first, const Tables::Rule& rule, std::uint32_t place) {
    for (std::uint32_t index = first; index != nothing;) {
      Record& node = nodes_[index];
      std::uint32_t label = place + node.label;
      if (rule.is_hidden == 0)
        label = rule.labels == nothing ? 0 : tables_.numbers[rule.labels + label];
      node.label = static_cast<std::uint16_t>(label);
      node.parent = nodes_.size();
      index = node.next_sibling;
    }
  }

  std::uint32_t add_parent(std::uint32_t symbol, std::uint32_t rule, const Siblings& children) {
    Span span{offset_, offset_};
    for (std::uint32_t index = children.first; index != nothing;) {
      const Record& child = nodes_[index];
      if (child.begin != child.end) {
        span = {child.begin, offset_};
        if (index != children.first) move_empty_nodes(children.first, index);
        break;
      }
      index = child.next_sibling;
    }
    Record parent = Record::leaf(symbol, span, rule);
    parent.first_child = children.first;
    return add(parent);
  }

  // An empty node stands after the token before it, which may be outside its parent.
  void move_empty_nodes(std::uint32_t first, std::uint32_t solid) {
    pending_.assign(1, first);
    while (!pending_.empty()) {
      const std::uint32_t index = pending_.back();
      pending_.pop_back();
      if (index == nothing || index == solid) continue;
      nodes_[index].begin = nodes_[index].end = nodes_[solid].begin;
      pending_.push_back(nodes_[index].next_sibling);
      pending_.push_back(nodes_[index].first_child);
    }
  }

  const Tables& tables_;
  Arena& nodes_;
  std::uint32_t offset_;  // After the last token.
  std::vector<Siblings> stack_;
  std::vector<std::uint32_t> pending_;
};

}  // namespace takin::runtime::detail
