// The LL(k) grammar T(G) that follows an LR(k) parser and predicts each reduction as soon as it is
// certain.
//
// After Lee and Choe, "A Powerful LL(k) Covering Transformation", Algorithm 1. A nonterminal
// [A, R, α, U] parses the rest of an A, given the stack α, a lookahead in U, and one of R after
// the A. As printed, two predictions can derive the same short string, and the algorithm need not
// end; docs/covers.md gives the corrections.
#pragma once

#include "base/meter.h"
#include "grammar/strings.h"

namespace takin::covers {

enum class GoalId : std::uint32_t {};

struct Element {
  enum class Kind : std::uint8_t { token, goal, marker };

  Kind kind;
  std::uint32_t id;  // Of the token, the goal or the original's rule.

  [[nodiscard]] bool is(GoalId goal) const { return kind == Kind::goal && id == raw(goal); }
  auto operator<=>(const Element&) const = default;
};

struct Alternative {
  std::vector<Element> elements;
  StringSet lookaheads;  // Those that select it. No two alternatives of a goal share one.
};

struct Goal {
  SymbolId symbol;
  bool is_whole;  // Its stack is empty.
  std::vector<Alternative> alternatives = {};
};

// [A, R, α, U].
struct GoalKey {
  SymbolId symbol;
  StringSet followers;
  std::vector<SymbolId> stack;
  StringSet lookaheads;

  [[nodiscard]] bool is_complete() const { return stack.size() == 1 && stack[0] == symbol; }
};

// Goal 0 is the start symbol. Requires an LR(k) grammar. Throws Impossible or LimitExceeded.
[[nodiscard]] IdVector<GoalId, Goal> predict(const Grammar& grammar, std::size_t k,
                                             Strings& strings, Meter& meter,
                                             IdVector<GoalId, GoalKey>* keys = nullptr);

}  // namespace takin::covers
