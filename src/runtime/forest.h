// Every parse of an input, packed into one graph as the stacks make it.
#pragma once

#include "runtime/driver.h"

namespace takin::runtime::detail {

class Forest : public Follower {
public:
  // Gives up, with `out_of_steps`, at the first token after `most_work` moves.
  Forest(const Tables& tables, TokenSource& source, std::uint64_t most_work) : queue_(source) {
    Recogniser graph(tables, queue_);
    Recogniser::Stacks stacks{Recogniser::bottom};
    for (std::uint32_t position = 0; graph.work <= most_work; ++position) {
      const Token token = queue_.at(position);
      ending_.last = token;
      reductions_.clear();
      if (!graph.shift(stacks, token.symbol, *this)) {
        ending_ = {Outcome::rejected, {{position, token, graph.expected(stacks)}}, token};
        return;
      }
      if (token.symbol != end_of_input) continue;
      // The state that accepts lies on the end of input, and that on the start symbol.
      root_ = edges_[graph.first_edge(graph.edge(graph.first_edge(stacks[0])).below)];
      ending_.outcome = Outcome::accepted;
      return;
    }
  }

  [[nodiscard]] const Ending& ending() const { return ending_; }
  [[nodiscard]] bool has_next() const { return root_ != nothing; }

  // Tells the sink the moves of the next parse. A parse is a choice of way at each part that has
  // several, and they count up like an odometer. A cycle in the grammar makes them endless.
  template <class AnySink>
  void replay_next(AnySink& sink) {
    std::size_t used = 0;
    std::uint32_t position = 0;
    std::vector<std::uint32_t> targets;  // Of the left sides that are under way.
    for (std::vector<std::uint32_t> pending{root_}; !pending.empty();) {
      const Part& part = parts_[pending.back()];
      pending.pop_back();
      if (part.ways.empty() && part.rule == nothing) sink.shift(queue_.at(position++), part.state);
      if (part.ways.empty() && part.rule != nothing) {
        sink.reduce(part.rule, targets.back());
        targets.pop_back();
      }
      if (part.ways.empty()) continue;
      if (part.rule == nothing) targets.push_back(part.state);
      if (part.ways.size() > 1 && used == choices_.size())
        choices_.push_back({0, part.ways.size()});
      const Way way = part.ways[part.ways.size() > 1 ? choices_[used++].way : 0];
      if (way.second != nothing) pending.push_back(way.second);
      pending.push_back(way.first);
    }
    sink.accept();
    while (!choices_.empty() && ++choices_.back().way == choices_.back().count) choices_.pop_back();
    if (choices_.empty()) root_ = nothing;
  }

  // The follower's part.
  static constexpr bool sees_all_steps = true;
  void add_edge(std::uint32_t state) { edges_.push_back(add({state, nothing, {}})); }
  void add_reduction(std::uint32_t rule) { reductions_.push_back(add({nothing, rule, {}})); }
  void extend(std::uint32_t longer, std::uint32_t edge, std::uint32_t shorter) {
    parts_[reductions_[longer]].ways.push_back({edges_[edge], reductions_[shorter]});
  }
  void complete(std::uint32_t edge, std::uint32_t reduction) {
    parts_[edges_[edge]].ways.push_back({reductions_[reduction], nothing});
  }

private:
  struct Way {
    std::uint32_t first;
    std::uint32_t second;
  };
  // A stretch of input: a symbol, which leads to `state`, or else a suffix of a rule's right side.
  struct Part {
    std::uint32_t state;
    std::uint32_t rule;
    std::vector<Way> ways;  // To make it of smaller parts. The first never leads back to it.
  };
  struct Choice {
    std::size_t way;
    std::size_t count;
  };

  std::uint32_t add(Part part) {
    parts_.push_back(std::move(part));
    return narrow(parts_.size() - 1);
  }

  TokenQueue queue_;
  std::vector<Part> parts_;
  std::vector<std::uint32_t> edges_;
  std::vector<std::uint32_t> reductions_;
  Ending ending_{Outcome::out_of_steps, {}, {}};
  std::uint32_t root_ = nothing;
  std::vector<Choice> choices_;
};

}  // namespace takin::runtime::detail
