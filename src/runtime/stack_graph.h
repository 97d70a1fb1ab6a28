// Many LR stacks at once: a graph-structured stack, which takes every action of a cell.
//
// A node is a state, with an edge to each node that can lie beneath it, so it stands for a set of
// stacks. Nodes never change once their token is done, and so old stacks stay good.
//
// As in Lang, "Deterministic Techniques for Efficient Non-Deterministic Parsers", a reduction walks
// back one symbol at a time, and each step is made once. The work is at most cubic, and empty
// rules, cycles and endless reductions need no special case. While there is only one stack, none of
// that is needed, and it moves as a plain LR parser does.
#pragma once

#include <utility>

#include "runtime/pushback.h"
#include "runtime/unit_chains.h"

namespace takin::runtime::detail {

// The caller's say in a step of the graph. This one follows every option, and builds nothing.
// NOLINTBEGIN(readability-convert-member-functions-to-static)
struct Follower {
  // Otherwise, steps with one stack are not reported.
  static constexpr bool sees_all_steps = false;

  [[nodiscard]] Array<Action> options(const Tables& tables, std::uint32_t decision,
                                      std::uint32_t /*node*/) const {
    return tables.options_of(decision);
  }

  // For a forest. Edges are numbered as they are made, and so are the reductions of one step.
  void add_edge(std::uint32_t /*below*/, std::uint32_t /*state*/, bool /*is_token*/) {}
  void add_reduction(std::uint32_t /*rule*/) {}
  // The `longer` reduction has popped the edge, and all that the `shorter` one had.
  void extend(std::uint32_t /*longer*/, std::uint32_t /*edge*/, std::uint32_t /*shorter*/) {}
  // The reduction has popped its whole right side, and the edge is its left side.
  void complete(std::uint32_t /*edge*/, std::uint32_t /*reduction*/) {}
};
// NOLINTEND(readability-convert-member-functions-to-static)

class StackGraph {
public:
  using Stack = std::uint32_t;  // A node.
  using Stacks = std::vector<Stack>;
  static constexpr Stack bottom = 0;

  struct Edge {
    Stack below;
    std::uint32_t next;  // Of the same node.
  };
  struct Mark {
    std::size_t nodes;
    std::size_t edges;
  };

  explicit StackGraph(const Tables& tables) : tables_(tables) {}

  // Replaces the stacks by what they can become by shifting the token, or at the end of input, by
  // accepting. Returns false, and leaves them as they are, if there is no such thing.
  template <class AnyFollower>
  bool shift(Stacks& stacks, std::uint32_t token, AnyFollower& follower) {
    const Mark before = mark();
    token_ = token;
    results_.clear();
    Stack alone = stacks[0];
    if (tables_.is_unrestricted) {
      shift_with_pushback(alone);
    } else if (AnyFollower::sees_all_steps || stacks.size() > 1) {
      shift_all(stacks.data(), stacks.size(), follower);
    } else if (!shift_alone(alone)) {
      shift_all(&alone, 1, follower);
    }
    if (results_.empty()) {
      release(before);
      return false;
    }
    stacks.swap(results_);
    return true;
  }

  // Whether they can shift the token, and then another unless that is nothing. They stay as they
  // are.
  bool can_shift(const Stacks& stacks, std::uint32_t first, std::uint32_t second) {
    const Mark before = mark();
    Follower all;
    tried_ = stacks;
    const bool fits =
        shift(tried_, first, all) && (second == nothing || shift(tried_, second, all));
    release(before);
    return fits;
  }

  Stack push(Stack below, std::uint32_t state) {
    const std::uint32_t down = narrow(edges_.size());
    edges_.push_back({below, nothing});
    nodes_.push_back({mix(fingerprint(below), state), state, down, down, nothing});
    return narrow(nodes_.size() - 1);
  }

  [[nodiscard]] std::uint32_t state(Stack stack) const { return nodes_[stack].state; }
  // Nothing at the bottom.
  [[nodiscard]] std::uint32_t first_edge(Stack stack) const { return nodes_[stack].first_edge; }
  [[nodiscard]] const Edge& edge(std::uint32_t index) const { return edges_[index]; }
  // Equal for equal stacks, and almost never for others.
  [[nodiscard]] std::uint64_t fingerprint(Stack stack) const { return nodes_[stack].fingerprint; }

  // Releasing a mark frees all stacks that were made since it was taken.
  [[nodiscard]] Mark mark() const { return {nodes_.size(), edges_.size()}; }
  void release(Mark mark) {
    nodes_.resize(mark.nodes);
    edges_.resize(mark.edges);
  }

  std::uint64_t work = 0;  // Moves so far.
  // The last token that could not be shifted had moves, but unrestricted rules led them nowhere.
  bool was_misfit = false;

private:
  struct Node {
    std::uint64_t fingerprint;
    std::uint32_t state;
    std::uint32_t first_edge;
    std::uint32_t last_edge;
    std::uint32_t first_reduction;  // Left over from an earlier step, unless that leads back here.
    // With this left side on top of it, this token is known to fail.
    std::uint32_t dead_lhs = nothing;
    std::uint32_t dead_token = nothing;
  };
  // A reduction on its way down. It has come to `node`, and has `left` symbols to pop.
  struct Reduction {
    Stack node;
    std::uint32_t rule;
    std::uint32_t left;
    std::uint32_t next;  // At the same node.
    std::uint32_t edge;  // That it has made at last, or nothing.
    bool has_moved;
  };

  static std::uint64_t mix(std::uint64_t below, std::uint32_t state) {
    const std::uint64_t mixed = (below + state) * 0x9e3779b97f4a7c15;
    return mixed ^ (mixed >> 29);
  }

  void shift_with_pushback(Stack stack) {
    const Pushback::Result result = pushback_.run(*this, stack, token_);
    was_misfit = result == Pushback::Result::misfit;
    if (result != Pushback::Result::shifted) return;
    for (std::size_t i = 1; i < pushback_.states().size(); ++i)
      stack = push(stack, pushback_.states()[i]);
    results_.push_back(stack);
  }

  // Returns false, with the stack so far, where that has to branch or may be in a loop.
  bool shift_alone(Stack& stack) {
    constexpr std::uint32_t most_moves = 256;
    for (std::uint32_t moves = 0; moves < most_moves; ++moves) {
      ++work;
      const Action action = tables_.action(state(stack), token_);
      if (action.verb() == Action::decide) return false;
      if (action.verb() == Action::reject) return true;
      if (action.verb() == Action::reduce) {
        const Tables::Rule& rule = tables_.rules[action.operand()];
        Stack below = stack;
        for (std::uint32_t i = 0; i < rule.length; ++i) {
          const Edge& down = edges_[first_edge(below)];
          if (down.next != nothing) return false;
          below = down.below;
        }
        const UnitChains::End end = chains_.climb(state(below), rule.lhs, token_);
        stack = push(below, end.state);
        moves += end.reductions;
        work += end.reductions;
        continue;
      }
      if (action.verb() == Action::shift) stack = push(stack, action.operand());
      if (action.verb() == Action::accept || token_ != end_of_input) {
        results_.push_back(stack);
        return true;
      }
    }
    return false;
  }

  template <class AnyFollower>
  void shift_all(const Stack* stacks, std::size_t count, AnyFollower& follower) {
    first_new_ = narrow(nodes_.size());
    are_reductions_dead_ = true;
    node_of_.resize(2 * std::size_t{tables_.states.size});
    reductions_.clear();
    idle_.assign(stacks, stacks + count);
    for (std::size_t acted = 0; acted < idle_.size() || !moving_.empty();) {
      ++work;
      if (acted < idle_.size()) {
        act(idle_[acted++], follower);
      } else {
        const std::uint32_t reduction = moving_.back();
        moving_.pop_back();
        move(reduction, follower);
      }
    }
    if (are_reductions_dead_) mark_dead_ends();
    for (Stack node = first_new_; node < nodes_.size(); ++node) {
      node_of_[2 * std::size_t{state(node)}] = node_of_[2 * std::size_t{state(node)} + 1] = bottom;
      std::uint64_t below = 0;
      for (std::uint32_t i = first_edge(node); i != nothing; i = edges_[i].next) {
        below += fingerprint(edges_[i].below);
      }
      nodes_[node].fingerprint = mix(below, state(node));
    }
  }

  // Each `else` of a chain would otherwise reduce all the chain before it, only to fail.
  void mark_dead_ends() {
    for (const Reduction& reduction : reductions_) {
      if (reduction.left > 0) continue;
      nodes_[reduction.node].dead_lhs = tables_.rules[reduction.rule].lhs;
      nodes_[reduction.node].dead_token = token_;
    }
  }

  template <class AnyFollower>
  void act(Stack node, AnyFollower& follower) {
    const Action action = tables_.action(state(node), token_);
    Array<Action> options{&action, 1};
    if (action.verb() == Action::decide) {
      options = follower.options(tables_, action.operand(), node);
      if (options.size == 1) are_reductions_dead_ = false;
    }
    for (const Action option : options) {
      const bool goes_on = option.verb() == Action::shift || option.verb() == Action::accept;
      if (goes_on && node >= first_new_) are_reductions_dead_ = false;
      const std::uint32_t operand = option.operand();
      if (option.verb() == Action::accept) results_.push_back(node);
      if (option.verb() == Action::shift) link(node, operand, nothing, follower);
      if (option.verb() == Action::reduce)
        reach(node, operand, tables_.rules[operand].length, follower);
    }
  }

  // Puts the state on top of `below`, by a reduction or else a shift, and returns the new edge.
  // After the end of input comes the end of input again, so that is shifted without leaving this
  // step.
  template <class AnyFollower>
  std::uint32_t link(Stack below, std::uint32_t target, std::uint32_t reduction,
                     AnyFollower& follower) {
    const bool is_token = reduction == nothing;
    const bool is_result = is_token && token_ != end_of_input;
    const std::uint32_t edge = narrow(edges_.size());
    follower.add_edge(below, target, is_token);
    if (!is_token) follower.complete(edge, reduction);
    Stack& node = node_of_[2 * std::size_t{target} + (is_result ? 1 : 0)];
    if (node == bottom) {
      node = push(below, target);
      (is_result ? results_ : idle_).push_back(node);
      return edge;
    }
    edges_.push_back({below, nothing});
    edges_[std::exchange(nodes_[node].last_edge, edge)].next = edge;
    for (std::uint32_t i = reductions_at(node); i != nothing; i = reductions_[i].next) {
      if (reductions_[i].has_moved && reductions_[i].left > 0) pop(i, edge, follower);
    }
    return edge;
  }

  [[nodiscard]] std::uint32_t reductions_at(Stack node) const {
    const std::uint32_t first = nodes_[node].first_reduction;
    return first < reductions_.size() && reductions_[first].node == node ? first : nothing;
  }

  // Finds or makes a reduction.
  template <class AnyFollower>
  std::uint32_t reach(Stack node, std::uint32_t rule, std::uint32_t left, AnyFollower& follower) {
    const std::uint32_t first = reductions_at(node);
    for (std::uint32_t i = first; i != nothing; i = reductions_[i].next) {
      if (reductions_[i].rule == rule && reductions_[i].left == left) return i;
    }
    const std::uint32_t made = nodes_[node].first_reduction = narrow(reductions_.size());
    reductions_.push_back({node, rule, left, first, nothing, false});
    moving_.push_back(made);
    follower.add_reduction(rule);
    return made;
  }

  template <class AnyFollower>
  void pop(std::uint32_t index, std::uint32_t edge, AnyFollower& follower) {
    ++work;
    const Reduction from = reductions_[index];
    follower.extend(reach(edges_[edge].below, from.rule, from.left - 1, follower), edge, index);
  }

  template <class AnyFollower>
  void move(std::uint32_t index, AnyFollower& follower) {
    const Stack node = reductions_[index].node;
    reductions_[index].has_moved = true;
    if (reductions_[index].left > 0) {
      for (std::uint32_t i = first_edge(node); i != nothing; i = edges_[i].next) {
        pop(index, i, follower);
      }
      return;
    }
    // Another rule may have put the same left side here.
    const std::uint32_t lhs = tables_.rules[reductions_[index].rule].lhs;
    if (nodes_[node].dead_lhs == lhs && nodes_[node].dead_token == token_) return;
    std::uint32_t edge = nothing;
    for (std::uint32_t i = reductions_at(node); i != nothing && edge == nothing;
         i = reductions_[i].next) {
      if (tables_.rules[reductions_[i].rule].lhs == lhs) edge = reductions_[i].edge;
    }
    if (edge != nothing) return follower.complete(edge, index);
    edge = link(node, tables_.go(state(node), lhs), index, follower);
    reductions_[index].edge = edge;
  }

  const Tables& tables_;
  std::vector<Node> nodes_{{1, tables_.start_state, nothing, nothing, nothing}};
  std::vector<Edge> edges_;
  Stacks tried_;
  UnitChains chains_{tables_};
  Pushback pushback_{tables_};

  // Of the current step.
  std::uint32_t token_ = end_of_input;
  Stack first_new_ = bottom;
  bool are_reductions_dead_ = true;  // No shift comes after one, whatever the later tokens are.
  Stacks node_of_;  // For each state, its node before the shift and after. `bottom` for none.
  Stacks idle_;     // The nodes that have to act on the token.
  Stacks results_;
  std::vector<Reduction> reductions_;
  std::vector<std::uint32_t> moving_;
};

}  // namespace takin::runtime::detail
