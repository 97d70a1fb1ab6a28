// The LR parser. It pulls tokens from a source, and tells a sink of each move.
//
// Its moves, and the moments at which it reads, are those of a generated parser. For unrestricted
// rules it is the parser of Harris, "SLR(1) and LALR(1) Parsing for Unrestricted Grammars": the
// input is a second stack, onto which a reduction pushes the rest of its left side.
#pragma once

#include <memory>
#include <optional>
#include <type_traits>

#include "runtime/forks.h"
#include "runtime/loops.h"
#include "runtime/recogniser.h"
#include "runtime/viable_prefix.h"

namespace takin::runtime::detail {

enum class Outcome : std::uint8_t {
  accepted,
  rejected,
  looping,            // It would repeat the same moves for ever.
  out_of_steps,       // It gave up. The input may or may not be a sentence.
  too_many_readings,  // Likewise, at a fork.
};

struct BadToken {
  std::uint32_t position;
  Token token;
  std::vector<std::uint32_t> expected;  // What could stand in its place.
  // An unrestricted parser can stop for no fault of a token, once it has begun to push symbols
  // back. `token` is then the last that it has read.
  bool is_in_input = true;
};

template <class AnySink>
class Driver {
public:
  Driver(const Tables& tables, TokenSource& source, AnySink& sink)
      : tables_(tables), sink_(sink), tokens_(source, prefix_) {}

  // Goes on until it accepts or cannot move.
  Outcome run() {
    while (true) {
      const Action action = next_action();
      if (action.verb() == Action::reduce) {
        if (++steps_ > unwatched_steps_) {
          if (const auto outcome = watch(action.operand())) return *outcome;
        }
        reduce(action.operand());
      } else if (action.verb() == Action::shift) {
        if (!shift(action.operand())) return Outcome::looping;
      } else if (action.verb() == Action::accept) {
        sink_.accept();
        return Outcome::accepted;
      } else {
        return reject();
      }
    }
  }

  // After a rejection: pops the stack until it can shift `error`, as yacc does. The result is how
  // the parse ends, or nothing if it can go on.
  std::optional<Outcome> recover() {
    if (symbols_taken() == recovered_at_) {
      if (input_.back() == end_of_input) return Outcome::rejected;
      if (input_.back() != nothing) discard();
      // With no token read there is none to discard, and recovery can go round for ever.
      if (++idle_recoveries_ > tables_.states.size + stack_.size()) return Outcome::looping;
    }
    recovered_at_ = symbols_taken();
    while (tables_.action(stack_.back(), error_terminal).verb() != Action::shift) {
      if (stack_.size() == 1) return Outcome::rejected;
      stack_.pop_back();
      if (forks_) forks_->notes.pop();
      sink_.pop(stack_.back());
    }
    note_height(stack_.size());
    prefix_.forget();
    stack_.push_back(tables_.action(stack_.back(), error_terminal).operand());
    if (forks_) forks_->notes.push({nothing, nothing});
    sink_.shift_error(stack_.back());
    checkpoint_.take(stack_, position_);
    // Rules can push back what recovery discards, again and again, and only the limit ends that.
    if (!tables_.is_unrestricted) steps_ = 0;
    loops_.forget();
    return std::nullopt;
  }

  // Whether a rejection comes so soon after the last that yacc would not report it.
  [[nodiscard]] bool is_recovering() const {
    return recovered_at_ != never && symbols_taken() - recovered_at_ < quiet_shifts;
  }

  // After a rejection. The first bad token is a later one than the lookahead if a decider, misled
  // by it, has picked an action that fails sooner.
  BadToken first_bad_token() {
    if (tables_.is_unrestricted) return unrestricted_bad_token();
    Recogniser::Stacks stacks{checkpoint_.load(recogniser_)};
    std::uint32_t position = checkpoint_.position();
    while (recogniser_.advance(stacks, position) && tokens_.at(position).symbol != end_of_input) {
      ++position;
    }
    return {position, tokens_.at(position), recogniser_.expected(stacks)};
  }

  // The last token that the parser has taken as its lookahead.
  [[nodiscard]] const Token& last_token() const { return lookahead_; }

  [[nodiscard]] std::vector<Ambiguity> take_ambiguities() {
    return forks_ ? std::move(forks_->ambiguities) : std::vector<Ambiguity>();
  }

private:
  static constexpr std::uint32_t quiet_shifts = 3;
  static constexpr std::uint64_t never = UINT64_MAX;

  [[nodiscard]] std::uint64_t symbols_taken() const { return position_ + pushed_taken_; }

  Action next_action() {
    const std::uint32_t state = stack_.back();
    if (tables_.states[state].reads_token == 0) return {tables_.states[state].default_action};
    if (input_.back() == nothing) read();
    const Action action = tables_.action(state, input_.back());
    return action.verb() == Action::decide ? decide(action.operand()) : action;
  }

  Action decide(std::uint32_t decision) {
    if (forks_ && (forks_->has_action() || tables_.is_fork(decision))) {
      const Action action = forks_->decide(stack_, position_);
      sink_.decide(decision, action, tokens_.end());
      steps_ = 0;  // Here one stack can lead to different moves, but they are of a finite parse.
      return action;
    }
    if (tables_.has_mirror()) steps_ = 0;  // Its script is of a finite parse too.
    const auto pop = [this, height = stack_.size()]() mutable {
      return height > 0 ? stack_[--height] : nothing;
    };
    return deciders_.decide(decision, position_, pop, sink_);
  }

  Outcome reject() {
    if (forks_ && forks_->has_given_up) return Outcome::too_many_readings;
    sink_.reject();
    return Outcome::rejected;
  }

  void read() {
    lookahead_ = tokens_.at(position_);
    input_[0] = lookahead_.symbol;
    steps_ = 0;
    sink_.read();
  }

  // Returns false if the parser would shift the end of input for ever.
  bool shift(std::uint32_t target) {
    stack_.push_back(target);
    if (input_.size() > 1) {
      sink_.shift_pushed(input_.back(), target);
      input_.pop_back();
      ++pushed_taken_;
      return true;
    }
    if (forks_) forks_->notes.push(lookahead_.span);
    sink_.shift(lookahead_, target);
    input_[0] = nothing;
    ++position_;
    steps_ = 0;
    if (lookahead_.symbol == end_of_input) return has_ends_left();
    if (position_ >= next_checkpoint_) move_checkpoint();
    return true;
  }

  // A decision cannot prove wrong once all the tokens that it read have been shifted.
  void move_checkpoint() {
    constexpr std::uint32_t spacing = 128;
    checkpoint_.propose(stack_, position_);
    next_checkpoint_ = std::max(tokens_.end(), position_ + spacing);
    tokens_.forget_before(checkpoint_.position());
    deciders_.forget_tokens();
    recogniser_.forget_tokens();
  }

  // A grammar can name the end of input in its rules, and the lexer never runs out of those.
  bool has_ends_left() {
    if (ends_left_ == 0) ends_left_ = tables_.states.size + stack_.size() + 1;
    return --ends_left_ > 0;
  }

  // Why the parser must stop before this reduction, if it must.
  std::optional<Outcome> watch(std::uint32_t rule) {
    if (loops_.repeats(steps_ - unwatched_steps_, stack_, input_, tables_.rules[rule].length)) {
      // With forks no action is lost, so only a bad token leaves a cycle with no way out.
      return forks_ ? reject() : Outcome::looping;
    }
    if (steps_ > tables_.most_steps) return Outcome::out_of_steps;
    return std::nullopt;
  }

  void reduce(std::uint32_t number) {
    const Tables::Rule& rule = tables_.rules[number];
    const std::size_t height = stack_.size() - rule.length;
    const std::uint32_t below = stack_[height - 1];
    const std::uint32_t target = std::is_same_v<AnySink, Sink> && can_climb_ && input_[0] != nothing
                                     ? chains_.climb(below, rule.lhs, input_[0]).state
                                     : tables_.go(below, rule.lhs);
    note_height(height);
    if (rule.length != 1) stack_.resize(height + 1);
    stack_.back() = target;
    if (forks_) forks_->notes.reduce(number);
    sink_.reduce(number, target);
    if (rule.pushes == nothing) return;
    pushed_at_ = position_;
    const std::size_t waiting = input_.size();
    tables_.for_each_pushed(rule, [&](std::uint32_t symbol) { input_.push_back(symbol); });
    sink_.push_back(narrow(input_.size() - waiting));
  }

  void note_height(std::size_t height) {
    checkpoint_.note_height(height);
    prefix_.checkpoint.note_height(height);
  }

  void discard() {
    idle_recoveries_ = 0;
    if (input_.size() > 1) {
      sink_.discard_pushed();
      input_.pop_back();
      ++pushed_taken_;
      return;
    }
    sink_.discard();
    input_[0] = nothing;
    ++position_;
  }

  // No automaton knows which prefixes an unrestricted grammar has, so this is the table's word.
  [[nodiscard]] BadToken unrestricted_bad_token() const {
    const std::uint32_t state = stack_.back();
    const auto fits = [&](std::uint32_t token) {
      return tables_.action(state, token).verb() != Action::reject;
    };
    return {
        position_ - (input_[0] == nothing && position_ > 0 ? 1 : 0), lookahead_,
        tables_.terminals_where(fits),
        input_.size() == 1 && pushed_at_ != position_ && tables_.states[state].reads_token != 0};
  }

  const Tables& tables_;
  AnySink& sink_;
  std::vector<std::uint32_t> stack_{tables_.start_state};
  std::uint32_t position_ = 0;
  ViablePrefix prefix_{tables_, tokens_, stack_, position_};
  TokenQueue tokens_;
  Deciders deciders_{tables_, tokens_};
  std::unique_ptr<Forks> forks_ =
      tables_.preferences.empty() ? nullptr : std::make_unique<Forks>(tables_, tokens_, deciders_);
  // The second stack. Its bottom is the lookahead's symbol, or nothing while that is unread.
  std::vector<std::uint32_t> input_{nothing};
  std::uint64_t pushed_taken_ = 0;     // How many symbols have left it that were pushed back.
  std::uint32_t pushed_at_ = nothing;  // The position when the last was pushed.
  Token lookahead_;
  // Only for a sink that ignores all.
  UnitChains chains_{tables_};
  bool can_climb_ = !forks_ && !tables_.is_unrestricted;

  std::uint64_t steps_ = 0;  // Reductions since a token was read or shifted.
  // Few context-free runs are longer than this, so they do not pay for the watch.
  std::uint64_t unwatched_steps_ = tables_.is_unrestricted ? 0 : 64;
  LoopWatch loops_;
  std::size_t ends_left_ = 0;

  std::uint64_t recovered_at_ = never;  // The symbols taken at the last shift of `error`.
  std::size_t idle_recoveries_ = 0;
  Checkpoint checkpoint_{tables_.start_state};
  std::uint32_t next_checkpoint_ = 0;
  Recogniser recogniser_{tables_, tokens_};
};

struct Ending {
  Outcome outcome;  // It can be `accepted` after errors.
  std::vector<BadToken> errors;
  std::vector<Ambiguity> ambiguities;
  Token last;  // Where the parser stopped.
};

// Parses with recovery by `error` rules, and gives the first `most_errors` errors.
template <class AnySink>
Ending parse_and_recover(const Tables& tables, TokenSource& source, AnySink& sink,
                         std::size_t most_errors) {
  Driver<AnySink> driver(tables, source, sink);
  std::vector<BadToken> errors;
  std::optional<Outcome> outcome;
  while (!outcome) {
    outcome = driver.run();
    if (outcome != Outcome::rejected) break;
    if (!driver.is_recovering() && errors.size() < most_errors) {
      BadToken bad = driver.first_bad_token();
      // Recovery starts where the parser stopped, and so can come to the same bad token again.
      if (errors.empty() || bad.position > errors.back().position) errors.push_back(std::move(bad));
    }
    outcome = driver.recover();
  }
  return {*outcome, std::move(errors), driver.take_ambiguities(), driver.last_token()};
}

}  // namespace takin::runtime::detail
