// A recursive-descent parser, before it is text in any language.
#pragma once

#include <optional>
#include <string>

#include "grammar/grammar.h"
#include "tools/covers/steps.h"

namespace takin::covers {

enum class ProcedureId : std::uint32_t {};

// It picks one list of steps by the next tokens.
struct Procedure {
  struct Case {
    std::vector<Sentence> lookaheads;  // Sorted. The end of input repeats.
    Steps steps;
    // If the procedure is called with a higher level, the case does not apply.
    std::uint32_t level = 0;
  };

  std::string name;
  bool is_whole = false;         // It parses a nonterminal of the grammar, and not a part of one.
  std::vector<Case> cases = {};  // With none, it reads no token to make its choice.
  Steps otherwise = {};
  // With several tokens of lookahead, those that are right for `otherwise`.
  std::vector<Sentence> other_lookaheads = {};
  // What follows `error`, if a syntax error pops the stack to where it was at the call.
  std::optional<Steps> recovery = {};
  // If a token can select a case and yet be wrong, all the tokens that may be right.
  std::vector<SymbolId> acceptable = {};
  std::uint32_t levels = 1;  // With more, it has the level as a parameter.

  template <class Visit>
  void for_each_path(Visit visit) {
    for (Case& one : cases) visit(one.steps);
    visit(otherwise);
    if (recovery) visit(*recovery);
  }
  template <class Visit>
  void for_each_path(Visit visit) const {
    for (const Case& one : cases) visit(one.steps);
    visit(otherwise);
    if (recovery) visit(*recovery);
  }
};

// Procedure 0 parses a sentence and the end of input.
using Procedures = IdVector<ProcedureId, Procedure>;

// How many calls each one has.
[[nodiscard]] IdVector<ProcedureId, std::size_t> count_calls(const Procedures& procedures);

// Does what a person would: a single case becomes a token that is expected, parts without a choice
// join their callers, and what ends all cases comes once, after them.
[[nodiscard]] Procedures simplify(Procedures procedures);

}  // namespace takin::covers
