// A lexer as the arrays that runtime/matcher.h runs.
#pragma once

#include "grammar/lexicon.h"
#include "tables/kept_arrays.h"

namespace takin::tables {

[[nodiscard]] runtime::detail::LexerTables lexer_arrays(const Lexicon& lexicon, KeptArrays& arrays);

}  // namespace takin::tables
