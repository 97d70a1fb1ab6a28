// Deciding a cell that has no decider, by following all of its actions until one stack is left.
//
// This is generalised LR parsing, made to look like a decider. It reads ahead on a graph of stacks,
// picks a parse from the forest, and keeps the actions of that parse for this decision and all the
// others on the way. The driver then makes those moves as it makes any. So with one stack there is
// no graph, and sinks, errors and recovery know nothing of forks.
#pragma once

#include <array>

#include "runtime/deciders.h"
#include "runtime/preferences.h"

namespace takin::runtime::detail {

// A stretch of input with two parses that no preference settles.
struct Ambiguity {
  struct Phrase {
    std::uint32_t symbol;
    Span span;  // Nothing if it is empty.
  };
  struct Reading {
    std::uint32_t rule;
    std::vector<Phrase> phrases;  // Its right side.
  };

  Span span;
  std::array<Reading, 2> readings;
};

class Forks {
public:
  Forks(const Tables& tables, TokenQueue& tokens, Deciders& deciders)
      : notes(tables), tables_(tables), tokens_(tokens), deciders_(deciders), graph_(tables) {}
  Forks(const Forks&) = delete;
  Forks& operator=(const Forks&) = delete;

  // Whether the next decision has been made already.
  [[nodiscard]] bool has_action() const { return next_action_ < actions_.size(); }

  // The action at a fork, or at any decision if it has been made. A rejection if no option can take
  // the token, or if there are too many readings.
  Action decide(const std::vector<std::uint32_t>& stack, std::uint32_t position) {
    if (!has_action()) explore(stack, position);
    return has_action() ? actions_[next_action_++] : Action();
  }

  StackNotes notes;                    // The driver keeps them.
  std::vector<Ambiguity> ambiguities;  // The outermost ones, in the order of the input.
  bool has_given_up = false;

private:
  // The limits on the moves and the parts from one stack to the next. Each grows with the tokens.
  static constexpr std::uint64_t most_work = 100'000'000;
  static constexpr std::uint64_t work_per_token = 200;
  static constexpr std::uint64_t most_parts = 5'000'000;
  static constexpr std::uint64_t parts_per_token = 20;

  struct Explorer : Forest {
    explicit Explorer(Forks& owner) : forks(owner) {}

    // A decider that asks for a context would need one stack.
    Array<Action> options(const Tables& tables, std::uint32_t decision,
                          StackGraph::Stack /*node*/) {
      if (tables.is_fork(decision) || !tables.deciders.contexts.empty())
        return tables.options_of(decision);
      Sink ignored;
      picked = forks.deciders_.decide(
          decision, position, [] { return nothing; }, ignored);
      return {&picked, 1};
    }

    void extend(std::uint32_t longer, std::uint32_t edge, std::uint32_t shorter) {
      extend_by(longer, is_done(edge) ? forks.done_part(edge) : part_of(edge), shorter);
    }

    Forks& forks;
    std::uint32_t position = 0;
    Action picked;
  };

  // Made when a reduction first pops it, which goes from the top down.
  std::uint32_t done_part(std::uint32_t edge) {
    while (done_parts_.size() < done_top_ - edge) {
      const std::uint32_t next = done_top_ - 1 - narrow(done_parts_.size());
      done_parts_.push_back(
          forest_.add_done(notes.span(next), graph_.state(next + 1), notes.spine(next), next));
    }
    return done_parts_[done_top_ - 1 - edge];
  }

  void explore(const std::vector<std::uint32_t>& stack, std::uint32_t position) {
    notes.checkpoint.take(stack, position);
    done_top_ = notes.checkpoint.load(graph_);
    forest_.reset(done_top_);
    preferences_.order.forget();
    done_parts_.clear();
    is_single_.clear();
    actions_.clear();
    next_action_ = 0;
    stacks_.assign(1, done_top_);
    graph_.work = preferences_.order.work = 0;
    for (std::uint32_t& at = forest_.position = position;; ++at) {
      const Token token = tokens_.at(at);
      const std::uint32_t first_part = narrow(forest_.parts.size());
      forest_.begin_step(token);
      // At an error, any stack that has come so far will do for the driver to fail on.
      if (!graph_.shift(stacks_, token.symbol, forest_)) return keep_actions(position, false);
      const std::uint64_t allowed = most_work + work_per_token * (at - position);
      has_given_up = graph_.work > allowed || !preferences_.settle(first_part, allowed) ||
                     forest_.parts.size() > most_parts + parts_per_token * (at - position);
      if (has_given_up) return;
      if (!is_one_stack() && token.symbol != end_of_input) continue;
      keep_actions(position, true);
      return report_other_roots(position);
    }
  }

  bool is_one_stack() {
    const auto is_single = [&](StackGraph::Stack node) {
      return node <= done_top_ || is_single_[node - done_top_ - 1] != 0;
    };
    for (std::uint32_t node = done_top_ + 1 + narrow(is_single_.size()); node < graph_.mark().nodes;
         ++node) {
      const StackGraph::Edge& edge = graph_.edge(graph_.first_edge(node));
      is_single_.push_back(edge.next == nothing && is_single(edge.below) ? 1 : 0);
    }
    return stacks_.size() == 1 && is_single(stacks_[0]);
  }

  // Goes through the moves that lead to the first stack, and keeps those made at decisions.
  void keep_actions(std::uint32_t position, bool reports_ambiguities) {
    symbols_.clear();
    for (StackGraph::Stack node = stacks_[0]; node > done_top_;
         node = graph_.edge(graph_.first_edge(node)).below) {
      symbols_.push_back(forest_.part_of(graph_.first_edge(node)));
    }
    std::uint32_t state = graph_.state(done_top_);
    const auto move = [&](Action action, std::uint32_t target) {
      if (tables_.action(state, tokens_.at(position).symbol).verb() == Action::decide)
        actions_.push_back(action);
      state = target;
    };
    const auto choose = [&](std::uint32_t part) {
      return reports_ambiguities ? reported_way(part, position) : forest_.parts[part].way;
    };
    const auto shift = [&](std::uint32_t target) {
      move(Action::of(Action::shift, target), target);
      ++position;
    };
    const auto reduce = [&](std::uint32_t rule, std::uint32_t target) {
      move(Action::of(Action::reduce, rule), target);
    };
    for (std::size_t i = symbols_.size(); i-- > 0;)
      forest_.replay(symbols_[i], choose, shift, reduce);
  }

  // A cycle can derive a second start symbol from the one that the parser had made, and no rule
  // comes after that to join the two.
  void report_other_roots(std::uint32_t position) {
    const auto choose = [&](std::uint32_t part) { return reported_way(part, position); };
    const auto ignore = [](auto...) {};
    for (std::uint32_t i = graph_.first_edge(stacks_[0]); (i = graph_.edge(i).next) != nothing;) {
      forest_.replay(forest_.part_of(graph_.first_edge(graph_.edge(i).below)), choose, ignore,
                     ignore);
    }
  }

  Forest::Way reported_way(std::uint32_t part, std::uint32_t position) {
    if (forest_.parts[part].rule == nothing) report_if_ambiguous(part, position);
    return forest_.parts[part].way;
  }

  void report_if_ambiguous(std::uint32_t symbol, std::uint32_t position) {
    const std::vector<Forest::Part>& parts = forest_.parts;
    std::uint32_t split = symbol;
    if (parts[symbol].rival.first == nothing) split = parts[symbol].way.first;
    while (split != nothing && parts[split].rival.first == nothing) split = parts[split].way.rest;
    if (split == nothing || ambiguities.size() == most_diagnostics) return;
    Span span = parts[symbol].span;
    if (span.begin == nothing) span.begin = span.end = tokens_.at(position).span.begin;
    // One inside the last is no news, and one around it is better news.
    if (!ambiguities.empty() && contains(ambiguities.back().span, span)) return;
    while (!ambiguities.empty() && contains(span, ambiguities.back().span)) ambiguities.pop_back();
    ambiguities.push_back({span, {reading(symbol, nothing), reading(symbol, split)}});
  }

  static bool contains(Span outer, Span inner) {
    return outer.begin <= inner.begin && inner.end <= outer.end;
  }

  // With the rival's way at the part `split`.
  [[nodiscard]] Ambiguity::Reading reading(std::uint32_t symbol, std::uint32_t split) const {
    const std::vector<Forest::Part>& parts = forest_.parts;
    const auto way_of = [&](std::uint32_t part) {
      return part == split ? parts[part].rival : parts[part].way;
    };
    Ambiguity::Reading result{parts[way_of(symbol).first].rule, {}};
    for (Forest::Way way = way_of(way_of(symbol).first); way.first != nothing;
         way = way_of(way.rest)) {
      result.phrases.push_back(
          {tables_.state_symbols[parts[way.first].state], parts[way.first].span});
    }
    return result;
  }

  const Tables& tables_;
  TokenQueue& tokens_;
  Deciders& deciders_;
  StackGraph graph_;
  Explorer forest_{*this};
  Preferences preferences_{tables_, forest_, notes};
  std::vector<Action> actions_;
  std::size_t next_action_ = 0;

  // Of the current exploration.
  StackGraph::Stacks stacks_;
  StackGraph::Stack done_top_ =
      StackGraph::bottom;  // The parser's own stack is the nodes up to it.
  std::vector<std::uint32_t> done_parts_;
  std::vector<std::uint8_t> is_single_;  // For each later node, whether it stands for one stack.
  std::vector<std::uint32_t> symbols_;
};

}  // namespace takin::runtime::detail
