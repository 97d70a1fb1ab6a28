// The user's C or C++ in a grammar file.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "base/source.h"

namespace takin {

// User code that is copied as it is. The span is that of the text, inside its delimiters.
struct Code {
  std::string text;
  Span span;
};

// A `$` or `@` in an action, with its name resolved.
struct Reference {
  enum class Kind : std::uint8_t { value, location };

  Kind kind = Kind::value;
  std::optional<int> offset;   // From the top of the stack, so never above 0. Empty for $$ and @$.
  std::string type = {};       // From `$<type>1`, or else from the symbol's declaration.
  std::size_t left_index = 0;  // Without an offset: which symbol of the left side, so 1 for $$2.
  bool is_absent = false;      // It names an optional symbol that this rule leaves out.
};

// User code with references in it. The span includes the braces, as the parts do.
struct ActionCode {
  std::vector<std::variant<std::string, Reference>> parts;
  Span span;
  bool is_blank = false;  // Nothing but white space and comments stands between the braces.
};

}  // namespace takin
