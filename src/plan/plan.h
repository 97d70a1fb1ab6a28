// ParserPlan: every move that a parser makes, with nothing left of how it was worked out.
// The interpreter and the code generators read this and no automaton.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "grammar/grammar.h"

namespace takin::plan {

enum class StateId : std::uint32_t {};
enum class RowId : std::uint32_t {};

constexpr StateId start_state{0};

class Action {
public:
  enum class Kind : std::uint8_t { error, accept, shift, reduce };

  Action() = default;
  static Action error() { return {}; }
  static Action accept() { return {Kind::accept, 0}; }
  static Action shift(StateId target) { return {Kind::shift, raw(target)}; }
  static Action reduce(RuleId rule) { return {Kind::reduce, raw(rule)}; }

  [[nodiscard]] Kind kind() const { return static_cast<Kind>(bits_ >> operand_bits); }
  [[nodiscard]] bool is(Kind wanted) const { return kind() == wanted; }
  [[nodiscard]] StateId target() const { return StateId{operand()}; }
  [[nodiscard]] RuleId rule() const { return RuleId{operand()}; }
  auto operator<=>(const Action&) const = default;

private:
  static constexpr int operand_bits = 29;

  Action(Kind kind, std::uint32_t operand)
      : bits_(static_cast<std::uint32_t>(kind) << operand_bits | operand) {}
  [[nodiscard]] std::uint32_t operand() const { return bits_ & ((1U << operand_bits) - 1); }

  std::uint32_t bits_ = 0;
};

struct Entry {
  SymbolId token;
  Action action;
};

struct Goto {
  SymbolId nonterminal;
  StateId target;
};

// A state with an empty row takes its default action without reading a token. Users' lexers can
// tell, so no transformation of a plan may change when tokens are read.
struct State {
  RowId row;
  Action default_action;
  std::vector<Goto> gotos;  // Sorted.
};

struct ParserPlan {
  Rows<RowId, Entry> rows;  // Each sorted by token. States share equal rows.
  IdVector<StateId, State> states;

  [[nodiscard]] std::span<const Entry> row(StateId state) const { return rows[states[state].row]; }
  [[nodiscard]] bool reads_token(StateId state) const { return !row(state).empty(); }
  [[nodiscard]] Action action(StateId state, SymbolId token) const;
  // None if the state has no such goto.
  [[nodiscard]] StateId go(StateId state, SymbolId nonterminal) const;
  // Where error recovery goes from this state, or none if it must pop it.
  [[nodiscard]] StateId recovery_target(StateId state) const;
};

}  // namespace takin::plan
