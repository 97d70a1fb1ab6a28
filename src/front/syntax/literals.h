// Quoted literals in grammar files, with C's escapes.
#pragma once

#include <string>

#include "base/diagnostic.h"

namespace takin::front {

struct Literal {
  std::string value;
  Span span;
  bool is_valid;
};

// Reads the literal whose opening quote is at `offset`, and reports its faults.
[[nodiscard]] Literal read_literal(std::string_view text, std::size_t offset,
                                   Diagnostics& diagnostics);

// One spelling for each value, so that '\x41' and 'A' name the same token.
[[nodiscard]] std::string quote_literal(std::string_view value, char quote);

// Reports the character at `offset` as out of place, and names the cause where it can.
Diagnostic& report_stray_character(std::string_view text, std::size_t offset,
                                   Diagnostics& diagnostics);

}  // namespace takin::front
