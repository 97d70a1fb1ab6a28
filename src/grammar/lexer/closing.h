// %until: the closing text of a token, and the groups of its opening that go into it.
#pragma once

#include "base/diagnostic.h"
#include "grammar/lexicon.h"

namespace takin::lexer {

// `span` is the text between the quotes.
[[nodiscard]] Closing read_closing(const Source& source, Span span, const regular::Regex& opening,
                                   Diagnostics& diagnostics);

// Reads the opening. The output has a bit for each group of the closing text that took the last
// byte. It is an error if that depends on the bytes that follow. Nothing after an error.
[[nodiscard]] std::optional<regular::Dfa> track_groups(const Pattern& pattern,
                                                       std::span<const regular::Letter> alphabet,
                                                       Budget& budget, std::size_t most_states,
                                                       Diagnostics& diagnostics);

}  // namespace takin::lexer
