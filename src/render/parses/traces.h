// The sinks that print each move of a parse, after the configuration that it leaves.
#pragma once

#include <ostream>

#include "grammar/grammar.h"
#include "runtime/driver.h"

namespace takin::render {

// What both traces keep track of: the stack, and the input with its next symbol last.
class TracedStacks : public runtime::detail::Sink {
protected:
  // The `tokens` end in the end of input.
  TracedStacks(std::ostream& stream, const Grammar& traced,
               std::span<const runtime::detail::Token> tokens);

  void push(SymbolId symbol, std::uint32_t state);
  void pop_symbols(std::size_t count);
  // The end of input stays.
  SymbolId take_symbol();
  [[nodiscard]] std::string show_input(std::size_t most) const;

  std::ostream& out;
  const Grammar& grammar;
  std::vector<std::uint32_t> states{0};
  Sentence symbols;
  Sentence input;
};

class Trace : public TracedStacks {
public:
  Trace(std::ostream& stream, const Grammar& traced, const runtime::detail::Tables& tables,
        std::span<const runtime::detail::Token> tokens);

  void decide(std::uint32_t decision, runtime::detail::Action action, std::uint32_t horizon);
  void shift(const runtime::detail::Token& token, std::uint32_t state);
  void reduce(std::uint32_t rule, std::uint32_t state);
  void shift_error(std::uint32_t state);
  void pop(std::uint32_t state);
  void discard();
  void reject() { print("error"); }
  void accept() { print("accept"); }

private:
  void print(std::string_view move);

  const runtime::detail::Tables& tables_;
  std::size_t token_count_;
};

// In the layout of Harris's Table 6, where a reduction pushes all of its left side onto the input.
class TwoStackTrace : public TracedStacks {
public:
  TwoStackTrace(std::ostream& stream, const Grammar& traced, const runtime::detail::Tables& tables,
                std::span<const runtime::detail::Token> tokens);

  void shift(const runtime::detail::Token& token, std::uint32_t state);
  void shift_pushed(std::uint32_t symbol, std::uint32_t state);
  void reduce(std::uint32_t number, std::uint32_t state);
  void shift_error(std::uint32_t state);
  void pop(std::uint32_t state);
  void discard();
  void discard_pushed() { discard(); }
  void reject() { print("error"); }
  void finish(runtime::detail::Outcome outcome);

private:
  void shift_next(std::uint32_t state);
  void print(std::string_view move);
  void print_row(std::string_view stack_states, std::string_view stack, std::string_view unread,
                 std::string_view move);

  const runtime::detail::Tables& tables_;
  bool is_at_dead_end_ = false;  // Then the symbol on top of the parser's stack is shown as input.
};

}  // namespace takin::render
