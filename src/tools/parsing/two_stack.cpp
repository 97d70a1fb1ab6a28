#include "tools/parsing/two_stack.h"

namespace takin::parsing {
namespace {

// Finds runs that repeat for ever, whether the stacks grow or not.
//
// It takes a snapshot of both stacks whenever the number of steps has doubled, and tracks the
// lowest cell of each that has been read since. If the parts from those cells upwards are on top
// again, and neither stack is shorter, the same moves must follow, and lead to the same again.
class RepetitionWatch {
public:
  // Reading a token is progress.
  void reset() {
    steps_ = 0;
    work_left_ = 0;
  }
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

  // Call before each reduction, which will uncover the state `length` cells down.
  bool repeats(std::span<const tables::StateId> states, std::span<const SymbolId> input,
               std::size_t length) {
    if (work_left_ > 0) {
      input_.reach(input.size());
      --work_left_;
      if (input_.recurs(input, work_left_) && states_.recurs(states, work_left_)) return true;
    }
    if (std::has_single_bit(++steps_)) {
      // Comparing could take longer than parsing, so it has a budget, which grows with the steps.
      work_left_ = static_cast<std::int64_t>(4 * steps_);
      states_.take(states, 4 * steps_ + length + 1);
      input_.take(input, 4 * steps_);
    }
    states_.reach(states.size() - length);
    return false;
  }

private:
  template <class Cell>
  struct Snapshot {
    std::vector<Cell> top;
    std::size_t height = 0;
    std::size_t lowest = 0;  // As a height.

    void take(std::span<const Cell> stack, std::size_t most) {
      const auto kept = stack.last(std::min(stack.size(), most));
      top.assign(kept.begin(), kept.end());
      height = lowest = stack.size();
    }
    void reach(std::size_t cell) { lowest = std::min(lowest, cell); }
    [[nodiscard]] bool recurs(std::span<const Cell> stack, std::int64_t& work_left) const {
      const std::size_t count = height - lowest + 1;
      if (stack.size() < height || count > top.size()) return false;
      const auto end = top.rbegin() + static_cast<std::ptrdiff_t>(count);
      const auto differing = std::mismatch(top.rbegin(), end, stack.rbegin()).first;
      work_left -= differing - top.rbegin();
      return differing == end;
    }
  };

  Snapshot<tables::StateId> states_;
  Snapshot<SymbolId> input_;
  std::uint64_t steps_ = 0;
  std::int64_t work_left_ = 0;
};

std::vector<SymbolId> terminals_taken(const Grammar& grammar, const tables::ParserPlan& plan,
                                      tables::StateId state) {
  std::vector<SymbolId> terminals;
  for (const auto& [token, action] : plan.row(state)) {
    if (grammar.is_terminal(token) && action != tables::Action::error()) terminals.push_back(token);
  }
  return terminals;
}

}  // namespace

Rewriting rewrite(const Grammar& grammar, const tables::ParserPlan& plan,
                  std::span<const SymbolId> input, std::uint64_t most_steps) {
  using Kind = tables::Action::Kind;
  using Outcome = Rewriting::Outcome;
  Rewriting result;
  std::vector<tables::StateId> states{tables::start_state};
  std::vector<SymbolId> pushed;  // Its bottom is the last token read.
  std::size_t tokens_read = 0;
  RepetitionWatch watch;
  const auto stop = [&](Outcome outcome) {
    result.outcome = outcome;
    result.height = states.size() - 1;
    return std::move(result);
  };
  while (true) {
    if (!plan.reads_token(states.back())) {
      return stop(plan.states[states.back()].default_action.is(Kind::accept) ? Outcome::accepted
                                                                             : Outcome::rejected);
    }
    if (pushed.empty()) {
      result.position = tokens_read++;
      pushed.push_back(result.position < input.size() ? input[result.position] : end_token);
      watch.reset();
    }
    const tables::Action action = plan.action(states.back(), pushed.back());
    if (action.is(Kind::shift)) {
      states.push_back(action.target());
      pushed.pop_back();
      continue;
    }
    if (!action.is(Kind::reduce)) {
      if (pushed.size() == 1) result.expected = terminals_taken(grammar, plan, states.back());
      return stop(Outcome::rejected);
    }
    const Rule& rule = grammar[action.rule()];
    if (watch.repeats(states, pushed, rule.rhs.size())) return stop(Outcome::looping);
    if (watch.steps() > most_steps) return stop(Outcome::out_of_steps);
    states.resize(states.size() - rule.rhs.size());
    result.steps.push_back({static_cast<std::uint32_t>(states.size() - 1), action.rule()});
    states.push_back(plan.go(states.back(), rule.lhs));
    pushed.insert(pushed.end(), rule.lhs_rest.rbegin(), rule.lhs_rest.rend());
  }
}

Tree build_graph(const Grammar& grammar, std::span<const SymbolId> sentence,
                 const unrestricted::Derivation& derivation) {
  Tree graph;
  const auto add = [&](Tree::Node node, std::span<const NodeId> children) {
    graph.children.add(children);
    return graph.nodes.add(node);
  };
  std::vector<NodeId> stack;
  std::vector<NodeId> input;
  for (std::uint32_t i = 0; i < sentence.size(); ++i)
    input.push_back(add({sentence[i], none<RuleId>, i}, {}));
  std::ranges::reverse(input);
  std::uint32_t step = 0;
  for (const auto& [position, id] : derivation) {
    const Rule& rule = grammar[id];
    for (; stack.size() < position + rule.rhs.size(); input.pop_back())
      stack.push_back(input.back());
    const NodeId first = add({rule.lhs, id, ++step}, std::span(stack).subspan(position));
    stack.resize(position);
    stack.push_back(first);
    for (auto i = static_cast<std::uint32_t>(rule.lhs_rest.size()); i > 0; --i) {
      input.push_back(add({rule.lhs_rest[i - 1], none<RuleId>, i, first}, {}));
    }
  }
  graph.root = stack.front();
  return graph;
}

}  // namespace takin::parsing
