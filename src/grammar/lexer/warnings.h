// Patterns and tokens that do not do what their author is likely to have meant.
#pragma once

#include "base/diagnostic.h"
#include "grammar/lexicon.h"

namespace takin::lexer {

// "the pattern of NAME", "this %skip pattern", or a literal as it is written.
[[nodiscard]] std::string describe_pattern(const Grammar& grammar, const Pattern& pattern);

// Warns of those that can never match, and of those that swallow code.
void warn_of_patterns(const Grammar& grammar, const Lexicon& lexicon, const LexerTables& tables,
                      Diagnostics& diagnostics);

}  // namespace takin::lexer
