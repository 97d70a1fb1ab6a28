// Reading the /regex/ of a token. docs/text.md has the syntax.
#pragma once

#include <optional>

#include "base/diagnostic.h"
#include "base/regular/regex.h"

namespace takin::lexer {

enum class Case : std::uint8_t { exact, either };

// For `bytes`, a class that holds all beyond ASCII, such as `.`, also takes any one byte above 127.
// That lets a comment be in Latin-1.
enum class Encoding : std::uint8_t { utf8, bytes };

// `span` is the text between the slashes. Nothing after an error.
[[nodiscard]] std::optional<regular::Regex> read_pattern(const Source& source, Span span,
                                                         Case letters, Encoding encoding,
                                                         Diagnostics& diagnostics);

// Its bit in Term::groups. Only \1 to \7 can be named, as those are escapes in a string.
constexpr std::uint16_t group_bit(std::size_t number) {
  return static_cast<std::uint16_t>(number <= 7 ? 1U << number : 0);
}

[[nodiscard]] bool can_match_space(const regular::Regex& regex);

// Whether it has a lookahead or a lazy repetition.
[[nodiscard]] bool looks_ahead(const regular::Regex& regex);

// Nothing if `text` is not UTF-8.
[[nodiscard]] std::optional<regular::Regex> literal_pattern(std::string_view text, Case letters);

}  // namespace takin::lexer
