// Lee and Choe's prediction, made on the table of an LR parser with one token of lookahead.
//
// The rules alone do not say what precedence, yacc's defaults and error recovery do, but the table
// does. So a goal [q, A, α] here is the rest of an A that began in state q, given the states α
// above q, and on each token it makes the table's own move. If every item behind that move lies
// within one B, it calls the goal of the outermost such B instead. The result reads, reduces and
// fails exactly when the LR parser does.
//
// A goal ends at its first A. What left recursion then adds is a *loop*, which goes on for as long
// as the next move is certain to give another A. After `expr '+' expr` that holds for '*' and not
// for '+', which is precedence climbing.
//
// A prediction rests on items alone, and never on the lookahead token past the move that it
// selects, since an action may drop that token.
#pragma once

#include <optional>

#include "analysis/lr/automaton.h"
#include "base/meter.h"
#include "tables/plan.h"
#include "tools/covers/steps.h"

namespace takin::covers {

enum class ChoiceId : std::uint32_t {};

// A goal, as what it does on each token.
struct Choice {
  enum class Role : std::uint8_t {
    whole,  // Its stack is empty.
    rest,
    loop,  // A branch calls it again, or has no steps.
  };
  struct Branch {
    TokenSet tokens;
    Steps steps;
  };

  Role role;
  SymbolId symbol;
  SymbolId last;  // On its stack, if any.
  // In the order of their first tokens. A token that is in none never comes here.
  std::vector<Branch> branches = {};
  // What follows `error`, if that can be shifted here.
  std::optional<Steps> recovery = {};
  // If a token selects a reduction, it may yet be wrong. These are all that the state takes then.
  std::optional<TokenSet> acceptable = {};

  [[nodiscard]] TokenSet tokens() const;
};

// Choice 0 parses a sentence and the end of input.
using Choices = IdVector<ChoiceId, Choice>;

enum class ErrorRules : std::uint8_t { recover, are_plain };

// `plan` is made from `automaton`, and has no deciders. Throws Impossible or LimitExceeded.
[[nodiscard]] Choices predict_by_table(const Grammar& grammar, const lr::Automaton& automaton,
                                       const tables::ParserPlan& plan, ErrorRules error_rules,
                                       Meter& meter);

}  // namespace takin::covers
