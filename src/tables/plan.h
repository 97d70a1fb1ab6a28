// ParserPlan: every move that a parser makes, with nothing left of how it was worked out.
// The runtime's tables and the code generators read this and no automaton.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "analysis/lookahead/brackets.h"
#include "analysis/lookahead/decider.h"
#include "base/regular/reverse.h"
#include "grammar/grammar.h"

namespace takin::tables {

enum class StateId : std::uint32_t {};
enum class RowId : std::uint32_t {};
enum class DecisionId : std::uint32_t {};

// Unless the grammar has several start symbols. No parser is then ever in this state.
constexpr StateId start_state{0};

class Action {
public:
  enum class Kind : std::uint8_t { error, accept, shift, reduce, decide };

  Action() = default;
  static Action error() { return {}; }
  static Action accept() { return {Kind::accept, 0}; }
  static Action shift(StateId target) { return {Kind::shift, raw(target)}; }
  static Action reduce(RuleId rule) { return {Kind::reduce, raw(rule)}; }
  static Action decide(DecisionId decision) { return {Kind::decide, raw(decision)}; }

  [[nodiscard]] Kind kind() const { return static_cast<Kind>(bits_ >> operand_bits); }
  [[nodiscard]] bool is(Kind wanted) const { return kind() == wanted; }
  [[nodiscard]] StateId target() const { return StateId{operand()}; }
  [[nodiscard]] RuleId rule() const { return RuleId{operand()}; }
  [[nodiscard]] DecisionId decision() const { return DecisionId{operand()}; }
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
  SymbolId nonterminal;  // Or a token that begins an unrestricted left side.
  StateId target;
};

// A state with an empty row takes its default action without reading a token. Users' lexers can
// tell, so no transformation of a plan may change when tokens are read.
struct State {
  RowId row;
  Action default_action;
  std::vector<Goto> gotos;  // Sorted.

  // What a decider that asks for an opener's context learns from this state.
  lookahead::Effect bracket = 0;  // Of the symbol that leads here.
  lr::StateId core = lr::start_state;
  SymbolId symbol = none<SymbolId>;  // That leads here.
  // The state of the automaton that this one is, or for a merged one, that acts last.
  lr::StateId origin = lr::start_state;
};

// A cell whose action depends on more than its token.
struct Decision {
  regular::StateId start;       // In the plan's machine. None for a fork.
  std::vector<Action> options;  // Shifts and reductions, indexed by the machine's output.

  [[nodiscard]] bool is_fork() const { return start == none<regular::StateId>; }
};

struct MirrorScan;

// All deciders as one machine. See analysis/lookahead/decider.h for how it reads.
struct Deciders {
  regular::Dfa machine;
  IdVector<DecisionId, Decision> decisions;
  // The states on cycles. A scan records its result at each position that it passes in one of
  // them, and stops at a record, which keeps all scans together linear in the input.
  IdSet<regular::StateId> memoised;
  std::vector<lookahead::BracketPair> brackets;  // Empty unless the machine counts them.
  std::vector<lookahead::Counter> counters;      // No two share an opener.
  bool asks_context = false;
  // If set, it labels the input from the right, and answers for each decision in the machine's
  // place.
  std::optional<regular::Labeller> prescan;
  // If set, it makes every decision, and there is no machine. See tables/mirror_scan.h.
  std::shared_ptr<const MirrorScan> mirror;

  // Whether a finite machine can tell all that the decisions need.
  [[nodiscard]] bool is_finite() const { return brackets.empty() && counters.empty() && !mirror; }
  [[nodiscard]] bool has_forks() const {
    return std::ranges::any_of(decisions, &Decision::is_fork);
  }
};

// Where a parse of one start symbol begins. It ends by shifting the end of input, and accepting.
struct Start {
  SymbolId symbol;
  StateId state;
};

struct ParserPlan {
  std::vector<Start> starts;  // The first is the default.
  Rows<RowId, Entry> rows;    // Each sorted by token. States share equal rows.
  IdVector<StateId, State> states;
  Deciders deciders;

  [[nodiscard]] std::span<const Entry> row(StateId state) const { return rows[states[state].row]; }
  [[nodiscard]] bool reads_token(StateId state) const { return !row(state).empty(); }
  [[nodiscard]] Action action(StateId state, SymbolId token) const;
  // None if the state has no such goto.
  [[nodiscard]] StateId go(StateId state, SymbolId nonterminal) const;
  // Where error recovery goes from this state, or none if it must pop it.
  [[nodiscard]] StateId recovery_target(StateId state) const;
};

}  // namespace takin::tables
