// From a grammar's patterns to one minimal DFA over bytes.
#pragma once

#include "base/diagnostic.h"
#include "grammar/lexicon.h"

namespace takin::lexer {

// Warns of the patterns and tokens that can never match. A pattern that matches the empty string,
// or whose DFA would outgrow the limits, is an error.
[[nodiscard]] LexerTables build_tables(const Grammar& grammar, const Lexicon& lexicon,
                                       Diagnostics& diagnostics);

// Whether the pattern has an action with this word in it, be it in a comment.
[[nodiscard]] bool action_mentions(const Pattern& pattern, std::string_view word);

// For each state, the nearest that matches: what a token that breaks off there was meant to be.
[[nodiscard]] std::vector<std::uint16_t> nearest_matches(const LexerTables& tables);

}  // namespace takin::lexer
