// The kinds of parser that a grammar can ask Bison for, and what takin writes in their place.
#pragma once

#include "library/planning.h"

namespace takin::library {

// Reports an error for a language or skeleton that takin has nothing in place of.
void check_skeleton(const Settings& settings, Diagnostics& diagnostics);

// The table of `lr.type auto`, with a note, if it leaves no conflict for GLR to try out. Otherwise
// an error, and the table that Bison would build.
[[nodiscard]] analysis::ParserTable table_in_place_of_glr(const GrammarFile& file,
                                                          const analysis::SearchOptions& search,
                                                          Diagnostics& diagnostics);

}  // namespace takin::library
