// The way from a grammar to its top-down form: by the table of its parser, or by its rules.
//
// The table gives a form that acts as the bottom-up parser does, with precedence and recovery. The
// rules allow more than one token of lookahead, but neither of those.
#pragma once

#include "analysis/settle.h"
#include "library/grammar_file.h"
#include "tools/covers/table_cover.h"

namespace takin::library {

// With at most `k` tokens, or by default 3. Nothing, and an error, if some tokens will not do and
// the budget ends the search with more. Throws covers::Impossible or LimitExceeded.
[[nodiscard]] std::optional<covers::Procedures> top_down_procedures(
    const GrammarFile& file, std::optional<std::size_t> k, const analysis::SearchOptions& search,
    Diagnostics& diagnostics);

// Throws covers::Impossible or LimitExceeded.
[[nodiscard]] covers::GreedyCover top_down_cover(const GrammarFile& file, std::size_t k,
                                                 const analysis::SearchOptions& search);

}  // namespace takin::library
