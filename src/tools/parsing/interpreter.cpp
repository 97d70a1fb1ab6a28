#include "tools/parsing/interpreter.h"

#include <optional>

#include "base/diagnostic.h"
#include "tools/parsing/scanner.h"

namespace takin::parsing {
namespace {

using tables::Action;
using tables::StateId;
using Stack = std::vector<StateId>;

// Finds endless runs of moves that consume no input. Moves depend on the stack only as deep as
// they pop it, so if the top two states come back with the lower one never popped, they always
// will.
class LoopDetector {
public:
  void reset() { patience_ = 0; }

  // Call after each move that pushes a state.
  bool repeats(const Stack& stack) {
    const std::pair top(stack[stack.size() - 2], stack.back());
    if (patience_ > 0 && stack.size() >= depth_) {
      if (top == top_) return true;
      if (++moves_ < patience_) return false;
    }
    patience_ =
        patience_ > 0 && moves_ >= patience_ ? 2 * patience_ : std::max<std::size_t>(patience_, 1);
    moves_ = 0;
    depth_ = stack.size();
    top_ = top;
    return false;
  }

private:
  std::pair<StateId, StateId> top_;
  std::size_t depth_ = 0;
  std::size_t moves_ = 0;
  std::size_t patience_ = 0;
};

class Interpreter {
public:
  Interpreter(const Grammar& grammar, const tables::ParserPlan& plan,
              std::span<const SymbolId> input)
      : grammar_(grammar), plan_(plan), input_(input), scanner_(grammar, plan, input) {}

  Run run() && {
    std::optional<Run::Outcome> outcome;
    while (!outcome) outcome = step();
    run_.outcome = *outcome;
    run_.position = std::min(position_, input_.size());
    return std::move(run_);
  }

private:
  static constexpr int quiet_shifts = 3;
  using Step = std::optional<Run::Outcome>;

  [[nodiscard]] SymbolId lookahead() const {
    return position_ < input_.size() ? input_[position_] : end_token;
  }
  [[nodiscard]] bool has_lookahead() const { return tokens_taken_ > position_; }

  void record(Move::Kind kind, RuleId rule = none<RuleId>) {
    run_.moves.push_back({kind, rule, stack_.back(), static_cast<std::uint32_t>(tokens_read_)});
  }

  Step step() {
    Action action = plan_.states[stack_.back()].default_action;
    if (plan_.reads_token(stack_.back())) {
      // Reading is progress too: the same states may act differently now.
      if (!has_lookahead()) loops_.reset();
      tokens_taken_ = position_ + 1;
      tokens_read_ = std::max(tokens_read_, tokens_taken_);
      action = plan_.action(stack_.back(), lookahead());
    }
    if (action.is(Action::Kind::decide)) {
      action = scanner_.decide(action.decision(), position_, stack_);
      tokens_read_ = std::max(tokens_read_, scanner_.tokens_read());
    }
    switch (action.kind()) {
      case Action::Kind::accept: record(Move::Kind::accept); return Run::Outcome::accepted;
      case Action::Kind::shift: return shift(action.target());
      case Action::Kind::reduce: return reduce(action.rule());
      case Action::Kind::decide:
      case Action::Kind::error: break;
    }
    return recover();
  }

  Step shift(StateId target) {
    stack_.push_back(target);
    record(Move::Kind::shift);
    quiet_ -= quiet_ > 0 ? 1 : 0;
    mark_stack();
    loops_.reset();
    // A grammar can name the end of input in its rules, and the lexer never runs out of those.
    const std::size_t most_ends = plan_.states.size() + stack_depth_at_end_;
    if (++position_ <= input_.size()) stack_depth_at_end_ = stack_.size();
    return position_ > input_.size() + most_ends ? Step(Run::Outcome::looping) : std::nullopt;
  }

  Step reduce(RuleId rule) {
    const std::size_t kept = stack_.size() - grammar_[rule].rhs.size();
    for (; intact_ > kept; --intact_) popped_.push_back(stack_[intact_ - 1]);
    apply(rule, stack_);
    record(Move::Kind::reduce, rule);
    return loops_.repeats(stack_) ? Step(Run::Outcome::looping) : std::nullopt;
  }

  void apply(RuleId rule, Stack& stack) const {
    stack.resize(stack.size() - grammar_[rule].rhs.size());
    stack.push_back(plan_.go(stack.back(), grammar_[rule].lhs));
  }

  Step recover() {
    record(Move::Kind::reject);
    if (quiet_ == 0) {
      const bool is_shown = run_.errors.size() < Diagnostics::error_limit;
      run_.errors.push_back({std::min(position_, input_.size()), tokens_read_,
                             is_shown ? expected_tokens() : std::vector<SymbolId>()});
    }
    if (quiet_ == quiet_shifts && has_lookahead()) {
      if (lookahead() == end_token) return Run::Outcome::rejected;
      record(Move::Kind::discard);
      ++position_;
      blind_recoveries_ = 0;
    }
    // With no token read there is none to discard, and recovery can go round forever.
    if (quiet_ == quiet_shifts && ++blind_recoveries_ > plan_.states.size() + stack_.size()) {
      return Run::Outcome::looping;
    }
    quiet_ = quiet_shifts;
    while (plan_.recovery_target(stack_.back()) == none<StateId>) {
      if (stack_.size() == 1) return Run::Outcome::rejected;
      stack_.pop_back();
      record(Move::Kind::pop);
    }
    stack_.push_back(plan_.recovery_target(stack_.back()));
    record(Move::Kind::shift_error);
    mark_stack();
    loops_.reset();
    return std::nullopt;
  }

  void mark_stack() {
    intact_ = stack_.size();
    popped_.clear();
  }

  // Default reductions have lost some of the options, so this starts from the last shift.
  [[nodiscard]] std::vector<SymbolId> expected_tokens() const {
    Stack marked(stack_.begin(), stack_.begin() + static_cast<std::ptrdiff_t>(intact_));
    marked.insert(marked.end(), popped_.rbegin(), popped_.rend());
    std::vector<SymbolId> expected;
    for (const SymbolId token : grammar_.tokens()) {
      if (token != error_token && token != lookahead() && would_shift(marked, token)) {
        expected.push_back(token);
      }
    }
    return expected;
  }

  [[nodiscard]] bool would_shift(const Stack& marked, SymbolId token) const {
    // A decision could go either way, and a token has one only where some action can take it.
    const auto takes = [](Action action) {
      return action.is(Action::Kind::shift) || action.is(Action::Kind::decide);
    };
    Action action = plan_.action(marked.back(), token);
    if (!action.is(Action::Kind::reduce)) return takes(action);
    Stack stack = marked;
    for (LoopDetector loops; action.is(Action::Kind::reduce);) {
      apply(action.rule(), stack);
      if (loops.repeats(stack)) return false;
      action = plan_.action(stack.back(), token);
    }
    return takes(action);
  }

  const Grammar& grammar_;
  const tables::ParserPlan& plan_;
  std::span<const SymbolId> input_;
  Scanner scanner_;
  Run run_;
  Stack stack_{tables::start_state};
  std::size_t position_ = 0;
  std::size_t tokens_taken_ = 0;  // By the parser.
  std::size_t tokens_read_ = 0;   // From the lexer, by the parser or a decider.
  int quiet_ = 0;  // How many tokens must be shifted before errors are reported again.

  // The stack at the last shift is the first `intact_` states, then `popped_` in reverse.
  std::size_t intact_ = 1;
  Stack popped_;

  LoopDetector loops_;
  std::size_t stack_depth_at_end_ = 0;
  std::size_t blind_recoveries_ = 0;
};

}  // namespace

std::vector<RuleId> Run::reductions() const {
  std::vector<RuleId> rules;
  for (const Move& move : moves) {
    if (move.kind == Move::Kind::reduce) rules.push_back(move.rule);
  }
  return rules;
}

Run parse(const Grammar& grammar, const tables::ParserPlan& plan, std::span<const SymbolId> input) {
  return Interpreter(grammar, plan, input).run();
}

}  // namespace takin::parsing
