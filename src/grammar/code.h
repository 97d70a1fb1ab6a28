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
  bool is_predicate = false;  // It is written %?{ }.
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

// A long alternative with EBNF is reduced in several steps, and the parser holds the values and
// locations of its symbols in slots until the action has run.
enum class SlotId : std::uint32_t {};

// A `$` or `@` in such an action. It stands for the slot that is filled, or is absent if none is.
struct HeldReference {
  Reference::Kind kind;
  std::string type = {};
  std::vector<SlotId> slots = {};
};

// User code with references in it. The span includes the braces, as the parts do.
struct ActionCode {
  using Part = std::variant<std::string, Reference, HeldReference>;

  std::vector<Part> parts;
  Span span;
  bool is_blank = false;  // Nothing but white space and comments stands between the braces.
  bool is_predicate = false;
};

}  // namespace takin
