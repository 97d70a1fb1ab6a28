// Where the lexer chooses between tokens, and the parser never hears of the other.
//
// "Deterministic" is a claim about tokens. For a text, it also matters that in `a / b / c` a regex
// can take the place of a division. Each overlap comes with tokens after which it happens, and
// those have been run through the parser's table.
#pragma once

#include "analysis/table_choice.h"
#include "base/budget.h"

namespace takin::overlaps {

struct Overlap {
  enum class Kind : std::uint8_t {
    both_fit,
    only_loser_fits,
    same_line,  // The winner is %same-line, before the loser's token.
  };

  Kind kind;
  SymbolId winner;
  Span where;  // The winner's pattern, or the rule that has %same-line.
  bool is_cured_by_context = false;
  Sentence before;
  Sentence lost;  // What else the text could be.
  // These two are empty for %same-line.
  std::string text = {};
  std::size_t taken = 0;
};

struct Overlaps {
  std::vector<Overlap> found;  // One of a kind for two tokens, with all keywords as one token.
  bool is_complete = true;     // Otherwise the budget ran out.
};

// For a context-free grammar with a lexer.
[[nodiscard]] Overlaps find_overlaps(const Specification& specification,
                                     const analysis::ParserTable& parser, const Effort& effort);

}  // namespace takin::overlaps
