// The words of a .bnf file, line by line.
#pragma once

#include <string>
#include <vector>

#include "base/diagnostic.h"

namespace takin::front {

struct Word {
  enum class Kind : std::uint8_t { name, literal, arrow, bar, empty, directive, other };

  Kind kind;
  Span span;
  std::string text = {};
  bool is_angled = false;  // A name that was written as <name>.
};

using Line = std::vector<Word>;

// No line is empty.
[[nodiscard]] std::vector<Line> tokenize_bnf(std::string_view text, Diagnostics& diagnostics);

}  // namespace takin::front
