// Whether a token can come next, for the fast path, while no decision has read ahead.
//
// Most often the top state tells. Otherwise the moves are tried on a few states above the parser's
// own, and only a long or forking trial is left to the graph of stacks.
#pragma once

#include <array>

#include "runtime/tree_builder.h"

namespace takin::runtime::detail {

enum class Answer : std::uint8_t { unknown, no, yes };

template <class Code>
class Trial {
public:
  TAKIN_INLINE static Answer sure_answer(std::uint32_t state, std::uint32_t token) {
    return static_cast<Answer>(Code::answers[Code::answer_rows[state] + token]);
  }

  // As ParserContext::takes. Adds the number of its moves to `work`.
  static Answer ask(const Frame* top, std::uint32_t token, std::uint32_t then, std::size_t& work) {
    return Trial(top, token, then).run(work);
  }

private:
  static constexpr std::size_t most_pushed = 16;

  Trial(const Frame* top, std::uint32_t token, std::uint32_t then)
      : kept_(top), token_(token), then_(then) {}

  [[nodiscard]] TAKIN_INLINE std::uint32_t state() const {
    return count_ > 0 ? pushed_[count_ - 1] : kept_[-1].state;
  }

  TAKIN_INLINE Answer run(std::size_t& work) {
    for (; count_ < most_pushed; ++work) {
      const Answer answer = sure_answer(state(), token_);
      if (answer == Answer::no || (answer == Answer::yes && then_ == nothing)) return answer;
      const Action action = Code::tables.action(state(), token_);
      if (action.verb() == Action::decide) return try_options(action.operand(), work);
      move(action);
    }
    return Answer::unknown;
  }

  TAKIN_INLINE void move(Action action) {
    std::uint32_t target = action.operand();
    if (action.verb() == Action::reduce) {
      const Tables::Rule& rule = Code::tables.rules[action.operand()];
      const std::size_t own = std::min<std::size_t>(rule.length, count_);
      count_ -= own;
      kept_ -= rule.length - own;
      target = Code::state_after(state(), rule.lhs, token_);
    } else {
      token_ = std::exchange(then_, nothing);
    }
    pushed_[count_++] = target;
  }

  TAKIN_NOINLINE Answer try_options(std::uint32_t decision, std::size_t& work) const {
    if (decisions_left_ == 0) return Answer::unknown;
    for (const Action option : Code::tables.options_of(decision)) {
      if (option.verb() == Action::shift && then_ == nothing) return Answer::yes;
      Trial rest = *this;
      --rest.decisions_left_;
      rest.move(option);
      if (const Answer answer = rest.run(work); answer != Answer::no) return answer;
    }
    return Answer::no;
  }

  const Frame* kept_;  // The end of what is left of the parser's stack.
  std::uint32_t token_;
  std::uint32_t then_;
  int decisions_left_ = 3;
  std::size_t count_ = 0;
  std::array<std::uint32_t, most_pushed> pushed_{};
};

}  // namespace takin::runtime::detail
