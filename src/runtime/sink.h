// What a parser tells of its moves.
#pragma once

#include "runtime/tokens.h"

namespace takin::runtime::detail {

// What a decider reads in one step: a token, or a bracketed group.
struct Letter {
  std::uint32_t begin;  // Positions of tokens.
  std::uint32_t end;
  bool is_group;
  std::uint32_t opened_in;  // For an unmatched closer, the state that shifted its opener.
};

// This sink ignores all. Another derives from it and hides the events that it wants. A parser knows
// the type of its sink, so the rest cost nothing. A `state` is what the move leaves on top.
// NOLINTBEGIN(readability-convert-member-functions-to-static)
struct Sink {
  // The parser needs the next token, which becomes its lookahead.
  void read() {}
  void shift(const Token& /*token*/, std::uint32_t /*state*/) {}
  void reduce(std::uint32_t /*rule*/, std::uint32_t /*state*/) {}
  void accept() {}
  void reject() {}

  // A decider's letters come first, and then its result. It needed the tokens before `horizon`.
  void scan(const Letter& /*letter*/) {}
  void decide(std::uint32_t /*decision*/, Action /*action*/, std::uint32_t /*horizon*/) {}

  // After a reduction by an unrestricted rule, it pushes so many symbols back onto the input.
  void push_back(std::uint32_t /*count*/) {}
  // For such a symbol.
  void discard_pushed() {}
  void shift_pushed(std::uint32_t /*symbol*/, std::uint32_t /*state*/) {}

  // The moves of recovery by `error` rules.
  void discard() {}
  void pop(std::uint32_t /*state*/) {}
  void shift_error(std::uint32_t /*state*/) {}
};
// NOLINTEND(readability-convert-member-functions-to-static)

}  // namespace takin::runtime::detail
