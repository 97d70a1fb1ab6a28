// Reading the /regex/ of a token. docs/text.md has the syntax.
#pragma once

#include <optional>

#include "regular/regex.h"
#include "support/diagnostic.h"

namespace takin::lexer {

enum class Case : std::uint8_t { exact, either };

// `span` is the text between the slashes. Nothing after an error.
[[nodiscard]] std::optional<regular::Regex> read_pattern(const Source& source, Span span,
                                                         Case letters, Diagnostics& diagnostics);

// Nothing if `text` is not UTF-8.
[[nodiscard]] std::optional<regular::Regex> literal_pattern(std::string_view text, Case letters);

}  // namespace takin::lexer
