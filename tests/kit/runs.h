// The runtime's moves on a sentence, recorded.
#pragma once

#include "analysis/unrestricted/derivations.h"
#include "base/diagnostic.h"
#include "runtime/driver.h"
#include "tables/runtime_tables.h"

namespace takin::kit {

using runtime::detail::Outcome;

struct Move {
  enum class Kind : std::uint8_t { shift, reduce, reject, pop, shift_error, discard, accept };

  Kind kind;
  RuleId rule;                // Of a reduction.
  std::uint32_t tokens_read;  // By the parser and its deciders.
};

struct SyntaxError {
  std::size_t position;  // Of the first bad token. The input's length stands for its end.
  Sentence expected;
};

struct Run {
  Outcome outcome = Outcome::rejected;
  std::vector<Move> moves;
  unrestricted::Derivation steps;
  std::vector<SyntaxError> errors;  // Those that a generated parser reports.
  std::size_t ambiguities = 0;

  [[nodiscard]] bool is_sentence() const { return outcome == Outcome::accepted && errors.empty(); }
  [[nodiscard]] std::vector<RuleId> reductions() const;
};

// With recovery by `error` rules.
[[nodiscard]] Run run(const tables::RuntimeTables& tables, std::span<const SymbolId> input);

struct Lexed {
  Sentence tokens;
  std::vector<Span> spans;
};

// By the grammar's own lexer. Fails if some text is no token.
[[nodiscard]] std::optional<Lexed> lex(const Specification& specification,
                                       const tables::RuntimeTables& tables, std::string_view text,
                                       Diagnostics& diagnostics);

}  // namespace takin::kit
