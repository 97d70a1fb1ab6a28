// The LR parser proper: from tokens that are a sentence to their tree.
#pragma once

#include <stdexcept>

#include "runtime/deciders.h"

namespace takin::runtime::detail {

class Builder {
public:
  // `nodes` holds the tokens, with the end of input. They become the leaves.
  Builder(const Tables& tables, Arena& nodes)
      : tables_(tables),
        nodes_(nodes),
        last_(nodes.size() - 1),
        deciders_(tables, nodes, nodes.size()) {}

  // The root is the last node. Returns false, and leaves only the tokens, if they are no sentence.
  bool build() {
    std::uint64_t moves_left = tables_.most_moves(0);
    for (std::uint32_t position = 0, token = nodes_[0].symbol; --moves_left > 0;) {
      Action action = tables_.action(stack_.back().state, token);
      if (action.verb() == Action::decide) {
        action = deciders_.decide(action.operand(), position, [&, i = stack_.size()]() mutable {
          return i > 0 ? stack_[--i].state : nothing;
        });
      }
      if (action.verb() == Action::reduce) {
        reduce(action.operand());
      } else if (action.verb() == Action::accept) {
        return true;
      } else if (action.verb() != Action::shift) {
        break;
      } else if (position == last_) {
        stack_.push_back({action.operand(), nothing, nothing});
      } else {
        stack_.push_back({action.operand(), position, position});
        offset_ = nodes_[position].end;
        token = nodes_[++position].symbol;
        moves_left = tables_.most_moves(stack_.size());
      }
    }
    nodes_.truncate(last_ + 1);
    for (std::uint32_t i = 0; i < last_; ++i) {
      nodes_[i] = Record::leaf(nodes_[i].symbol, {nodes_[i].begin, nodes_[i].end}, nodes_[i].rule);
    }
    return false;
  }

  // For tokens that no repair has made a sentence: they all become children of the root.
  void build_flat() {
    for (std::uint32_t i = 0; i + 1 < last_; ++i) nodes_[i].next_sibling = i + 1;
    for (std::uint32_t i = 0; i < last_; ++i) nodes_[i].parent = nodes_.size();
    add_parent(tables_.start_symbol, 0, last_ > 0 ? Siblings{0, 0, last_ - 1} : Siblings{});
  }

private:
  // A symbol on the stack is one node, or for a repetition, the list of its nodes so far.
  struct Siblings {
    std::uint32_t state = 0;
    std::uint32_t first = nothing;
    std::uint32_t last = nothing;
  };

  // A node's label holds its place in a repetition until the rule that uses the repetition names
  // it.
  void reduce(std::uint32_t number) {
    const Tables::Rule& rule = tables_.rules[number];
    const std::size_t base = stack_.size() - rule.length;
    Siblings all;
    for (std::uint32_t i = 0; i < rule.length; ++i) {
      const Siblings& part = stack_[base + i];
      if (part.first == nothing) continue;
      const std::uint32_t place = tables_.numbers[rule.places + i];
      if (rule.is_repetition == 0 || place > 0) adopt(part.first, rule, place);
      (all.first == nothing ? all.first : nodes_[all.last].next_sibling) = part.first;
      all.last = part.last;
    }
    if (rule.is_repetition == 0) all.first = all.last = add_parent(rule.lhs, number, all);
    all.state = tables_.go(stack_[base - 1].state, rule.lhs);
    stack_.resize(base);
    stack_.push_back(all);
  }

  void adopt(std::uint32_t first, const Tables::Rule& rule, std::uint32_t place) {
    for (std::uint32_t index = first; index != nothing;) {
      Record& node = nodes_[index];
      std::uint32_t label = place + node.label;
      if (rule.is_repetition == 0)
        label = rule.labels == nothing ? 0 : tables_.numbers[rule.labels + label];
      node.label = static_cast<std::uint16_t>(label);
      node.parent = nodes_.size();
      index = node.next_sibling;
    }
  }

  std::uint32_t add_parent(std::uint32_t symbol, std::uint32_t rule, const Siblings& children) {
    if (nodes_.size() == Record::missing_token) throw std::length_error("too many nodes");
    Span span{offset_, offset_};
    std::uint32_t solid = children.first;
    while (solid != nothing && nodes_[solid].begin == nodes_[solid].end)
      solid = nodes_[solid].next_sibling;
    if (solid != nothing) {
      span = {nodes_[solid].begin, nodes_[children.last].end};
      if (solid != children.first) move_empty_nodes(children.first, solid);
    }
    Record parent = Record::leaf(symbol, span, rule);
    parent.first_child = children.first;
    return nodes_.add(parent);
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
  std::uint32_t last_;
  Deciders deciders_;
  std::vector<Siblings> stack_ = std::vector<Siblings>(1);
  std::uint32_t offset_ = last_ == 0 ? nodes_[0].end : nodes_[0].begin;  // After the last token.
  std::vector<std::uint32_t> pending_;
};

}  // namespace takin::runtime::detail
