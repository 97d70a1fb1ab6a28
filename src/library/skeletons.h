// The kinds of parser that a grammar can ask Bison for, and what takin writes in their place.
#pragma once

#include "library/planning.h"

namespace takin::library {

// Reports an error for a language or skeleton that takin has nothing in place of.
void check_skeleton(const Settings& settings, Diagnostics& diagnostics);

// That of `lr.type auto`, so that only what lookahead leaves will fork, with a note if nothing
// does. A grammar with predicates gets Bison's table.
[[nodiscard]] analysis::ParserTable table_for_glr(const GrammarFile& file,
                                                  const analysis::SearchOptions& search,
                                                  Diagnostics& diagnostics);

}  // namespace takin::library
