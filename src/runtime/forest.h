// Parses, packed into one graph as a graph of stacks makes them.
//
// A *part* is a stretch of input: a symbol, or a suffix of a rule's right side. A suffix is made of
// a symbol and a shorter suffix, and a nonterminal of a whole right side. A part that can be made
// in several *ways* is an ambiguity. With two parts to a way, the forest is at most cubic.
#pragma once

#include "runtime/stack_graph.h"
#include "runtime/tokens.h"

namespace takin::runtime::detail {

class Forest : public Follower {
public:
  struct Way {
    std::uint32_t first = nothing;  // Nothing if there is no way.
    std::uint32_t rest = nothing;
  };
  struct ListedWay {
    Way way;
    std::uint32_t next;  // Of the same part.
  };
  struct Part {
    std::uint32_t state;             // That a symbol leads to.
    std::uint32_t rule;              // Of a suffix. Nothing for a symbol.
    Span span = {nothing, nothing};  // Nothing if it has no token.
    // At the start, the way that was found first, which never leads back to this part. A token and
    // an empty suffix have none.
    Way way = {};
    std::uint32_t first_other = nothing;  // In `other_ways`.
    Way rival = {};                       // A way that no preference rules out.
    // A symbol that the parser has made already is *done*, and has a place among the spines.
    bool is_done = false;
    std::uint32_t spine = nothing;
    std::uint32_t below = nothing;  // The node that a symbol lies on.
  };

  // Call before each step of the graph.
  void begin_step(const Token& token) {
    token_span_ = token.span;
    reductions_.clear();
  }

  // Forgets all. The graph's first `done_edges` edges are a stack that the parser has already.
  void reset(std::uint32_t done_edges) {
    parts.clear();
    other_ways.clear();
    edges_.clear();
    done_edges_ = done_edges;
  }

  [[nodiscard]] bool is_done(std::uint32_t edge) const { return edge < done_edges_; }
  [[nodiscard]] std::uint32_t part_of(std::uint32_t edge) const {
    return edges_[edge - done_edges_];
  }

  std::uint32_t add(const Part& part) {
    parts.push_back(part);
    return narrow(parts.size() - 1);
  }

  std::uint32_t add_done(Span span, std::uint32_t state, std::uint32_t spine, std::uint32_t below) {
    return add({state, nothing, span, {}, nothing, {}, true, spine, below});
  }

  // Calls `shift(state)` and `reduce(rule, state)` for the moves that make a symbol. For each
  // part on the way, `choose(part)` gives the way to take.
  template <class Choose, class Shift, class Reduce>
  void replay(std::uint32_t symbol, Choose choose, Shift shift, Reduce reduce) {
    for (pending_.assign(1, symbol); !pending_.empty();) {
      const std::uint32_t index = pending_.back();
      const Part& part = parts[index];
      pending_.pop_back();
      if (part.is_done) continue;
      if (part.way.first != nothing) {
        if (part.rule == nothing) targets_.push_back(part.state);
        const Way way = choose(index);
        if (way.rest != nothing) pending_.push_back(way.rest);
        pending_.push_back(way.first);
      } else if (part.rule == nothing) {
        shift(part.state);
      } else {
        reduce(part.rule, targets_.back());
        targets_.pop_back();
      }
    }
  }

  // What a follower does.
  static constexpr bool sees_all_steps = true;
  void add_edge(std::uint32_t below, std::uint32_t state, bool is_token) {
    edges_.push_back(add({state, nothing}));
    parts.back().below = below;
    if (is_token) parts.back().span = token_span_;
  }
  void add_reduction(std::uint32_t rule) { reductions_.push_back(add({nothing, rule})); }
  void extend(std::uint32_t longer, std::uint32_t edge, std::uint32_t shorter) {
    extend_by(longer, part_of(edge), shorter);
  }
  void complete(std::uint32_t edge, std::uint32_t reduction) {
    add_way(part_of(edge), {reductions_[reduction], nothing});
  }

  std::vector<Part> parts;
  std::vector<ListedWay> other_ways;  // The last found comes first.

protected:
  void extend_by(std::uint32_t longer, std::uint32_t symbol, std::uint32_t shorter) {
    add_way(reductions_[longer], {symbol, reductions_[shorter]});
  }

private:
  void add_way(std::uint32_t index, Way way) {
    Part& part = parts[index];
    if (part.way.first != nothing) {
      other_ways.push_back({way, part.first_other});
      part.first_other = narrow(other_ways.size() - 1);
      return;
    }
    part.way = way;
    part.span = parts[way.first].span;
    if (way.rest != nothing) part.span = joined(part.span, parts[way.rest].span);
  }

  std::vector<std::uint32_t> edges_;
  std::vector<std::uint32_t> reductions_;
  std::uint32_t done_edges_ = 0;
  Span token_span_;
  std::vector<std::uint32_t> pending_;
  std::vector<std::uint32_t> targets_;  // Of the left sides that are under way.
};

}  // namespace takin::runtime::detail
