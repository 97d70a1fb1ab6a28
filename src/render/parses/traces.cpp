#include "render/parses/traces.h"

#include <fmt/format.h>

#include "base/text.h"
#include "grammar/words.h"

namespace takin::render {

using runtime::detail::Outcome;
using runtime::detail::Token;

namespace {

constexpr std::string_view trace_layout = "{:<36} {:>28}  {}\n";

}  // namespace

TracedStacks::TracedStacks(std::ostream& stream, const Grammar& traced,
                           std::span<const Token> tokens)
    : out(stream), grammar(traced) {
  for (std::size_t i = tokens.size(); i-- > 0;) input.push_back(SymbolId{tokens[i].symbol});
}

void TracedStacks::push(SymbolId symbol, std::uint32_t state) {
  symbols.push_back(symbol);
  states.push_back(state);
}

void TracedStacks::pop_symbols(std::size_t count) {
  symbols.resize(symbols.size() - count);
  states.resize(states.size() - count);
}

SymbolId TracedStacks::take_symbol() {
  const SymbolId symbol = input.back();
  if (input.size() > 1) input.pop_back();
  return symbol;
}

std::string TracedStacks::show_input(std::size_t most) const {
  const auto count = static_cast<std::ptrdiff_t>(std::min(input.size() - 1, most));
  const Sentence next(input.rbegin(), input.rbegin() + count);
  return (next.empty() ? "" : show_words(grammar, next) + ' ') +
         (input.size() - 1 > most ? "…" : "$");
}

Trace::Trace(std::ostream& stream, const Grammar& traced, const runtime::detail::Tables& tables,
             std::span<const Token> tokens)
    : TracedStacks(stream, traced, tokens), tables_(tables), token_count_(tokens.size()) {
  states = {tables.start_state};
  out << fmt::format(trace_layout, "Stack", "Input", "Action");
}

void Trace::decide(std::uint32_t decision, runtime::detail::Action /*action*/,
                   std::uint32_t horizon) {
  const std::size_t taken = token_count_ - input.size();
  if (tables_.is_fork(decision)) print("fork, with " + counted(horizon - taken, "token") + " read");
}

void Trace::shift(const Token& /*token*/, std::uint32_t state) {
  print(fmt::format("shift {}", state));
  push(take_symbol(), state);
}

void Trace::reduce(std::uint32_t rule, std::uint32_t state) {
  print(fmt::format("reduce {} ({})", rule, show_rule(grammar, RuleId{rule})));
  pop_symbols(grammar[RuleId{rule}].rhs.size());
  push(grammar[RuleId{rule}].lhs, state);
}

void Trace::shift_error(std::uint32_t state) {
  print(fmt::format("shift error {}", state));
  push(error_token, state);
}

void Trace::pop(std::uint32_t /*state*/) {
  print("pop");
  pop_symbols(1);
}

void Trace::discard() {
  print("discard " + grammar[input.back()].word);
  take_symbol();
}

void Trace::print(std::string_view move) {
  constexpr std::size_t most_shown = 8;
  std::string stack = symbols.size() > most_shown ? "…" : std::to_string(states[0]);
  for (std::size_t i = symbols.size() - std::min(most_shown, symbols.size()); i < symbols.size();
       ++i) {
    stack += fmt::format(" {} {}", grammar[symbols[i]].word, states[i + 1]);
  }
  out << fmt::format(trace_layout, stack, show_input(most_shown), move);
}

TwoStackTrace::TwoStackTrace(std::ostream& stream, const Grammar& traced,
                             const runtime::detail::Tables& tables, std::span<const Token> tokens)
    : TracedStacks(stream, traced, tokens), tables_(tables) {
  print_row("π", "α", "β$", "move");
}

void TwoStackTrace::shift(const Token& token, std::uint32_t state) {
  // The paper has no state after the end of input.
  if (token.symbol != raw(end_token)) shift_next(state);
}

void TwoStackTrace::shift_pushed(std::uint32_t /*symbol*/, std::uint32_t state) {
  shift_next(state);
}

void TwoStackTrace::reduce(std::uint32_t number, std::uint32_t state) {
  const Rule& rule = grammar[RuleId{number}];
  print(fmt::format("R{}", number));
  pop_symbols(rule.rhs.size());
  input.insert(input.end(), rule.lhs_rest.rbegin(), rule.lhs_rest.rend());
  input.push_back(rule.lhs);
  // Nor has it the state that stands for an empty cell, in which the parser now stops.
  const runtime::detail::Tables::State& target = tables_.states[state];
  if (target.reads_token != 0 || target.default_action != runtime::detail::Action::reject) {
    shift_next(state);
  } else {
    is_at_dead_end_ = true;
  }
}

void TwoStackTrace::shift_error(std::uint32_t state) {
  input.push_back(error_token);
  shift_next(state);
}

void TwoStackTrace::pop(std::uint32_t /*state*/) {
  // With no rule to recover by, the trace ends at the error, as the paper's do.
  if (!grammar.is_written(error_token)) return;
  print("pop");
  if (std::exchange(is_at_dead_end_, false)) {
    take_symbol();
  } else {
    pop_symbols(1);
  }
}

void TwoStackTrace::discard() {
  print("discard");
  input.erase(input.end() - (is_at_dead_end_ ? 2 : 1));
}

void TwoStackTrace::finish(Outcome outcome) {
  if (outcome == Outcome::rejected) return;
  if (outcome != Outcome::accepted) return print(outcome == Outcome::looping ? "loop" : "limit");
  print("R0");
  print_row("0", "ε", grammar[grammar.start()].word + "' $", "");
}

void TwoStackTrace::shift_next(std::uint32_t state) {
  print(fmt::format("S{}", state));
  push(take_symbol(), state);
}

void TwoStackTrace::print(std::string_view move) {
  constexpr std::size_t most_shown = 16;
  const std::string cut = symbols.size() > most_shown ? "… " : "";
  const auto top = std::span(symbols).last(std::min(symbols.size(), most_shown));
  print_row(fmt::format("{}{}", cut, fmt::join(std::span(states).last(top.size() + 1), " ")),
            top.empty() ? "ε" : cut + show_words(grammar, top), show_input(most_shown), move);
}

void TwoStackTrace::print_row(std::string_view stack_states, std::string_view stack,
                              std::string_view unread, std::string_view move) {
  out << trim(fmt::format("{:<28}  {:<20}  {:>20}  {}", stack_states, stack, unread, move)) << '\n';
}

}  // namespace takin::render
