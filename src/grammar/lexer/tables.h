// From a grammar's patterns to one minimal DFA over bytes.
#pragma once

#include "base/diagnostic.h"
#include "grammar/lexicon.h"

namespace takin::lexer {

constexpr std::size_t most_states = 60'000;
constexpr std::int64_t most_steps = 40'000'000;

// Gives the warnings of warnings.h. A pattern that matches the empty string,
// or whose DFA would outgrow the limits, is an error.
[[nodiscard]] LexerTables build_tables(const Grammar& grammar, const Lexicon& lexicon,
                                       Diagnostics& diagnostics);

// As a contextual lexer has them, with every pattern that matches in each state. Nothing if they
// outgrow the limits.
[[nodiscard]] std::optional<LexerTables> tables_with_all_endings(const Grammar& grammar,
                                                                 const Lexicon& lexicon);

// Whether the pattern has an action with this word in it, be it in a comment.
[[nodiscard]] bool action_mentions(const Pattern& pattern, std::string_view word);

// For each state, the nearest that matches: what a token that breaks off there was meant to be.
[[nodiscard]] std::vector<std::uint16_t> nearest_matches(const LexerTables& tables);

}  // namespace takin::lexer
