// Running a plan on tokens, with the moves and the error recovery of a generated parser.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "tables/plan.h"

namespace takin::parsing {

struct Move {
  enum class Kind : std::uint8_t { shift, reduce, reject, pop, shift_error, discard, accept };

  Kind kind;
  RuleId rule = none<RuleId>;                     // Of a reduction.
  tables::StateId state = none<tables::StateId>;  // What a shift or a reduction leaves on top.
  std::uint32_t tokens_read = 0;                  // Calls of the lexer so far.
};

struct SyntaxError {
  std::size_t position;  // Of the token; the input's length stands for its end.
  std::size_t tokens_read;
  // The tokens that the parser would have shifted there. Only the first errors have them.
  std::vector<SymbolId> expected;
};

struct Run {
  enum class Outcome : std::uint8_t {
    accepted,  // Perhaps after recovering from errors.
    rejected,
    looping,  // Conflicts were resolved so that it would never finish.
  };

  Outcome outcome = Outcome::rejected;
  std::vector<Move> moves;
  std::vector<SyntaxError> errors;  // Those that a generated parser reports.
  std::size_t position = 0;         // Where it stopped.

  [[nodiscard]] bool is_sentence() const { return outcome == Outcome::accepted && errors.empty(); }
  [[nodiscard]] std::vector<RuleId> reductions() const;
};

[[nodiscard]] Run parse(const Grammar& grammar, const tables::ParserPlan& plan,
                        std::span<const SymbolId> input);

}  // namespace takin::parsing
