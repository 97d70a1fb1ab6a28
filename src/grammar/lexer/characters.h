// Sets of Unicode characters, and the regexes over bytes that match their UTF-8.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/regular/regex.h"

namespace takin::lexer {

constexpr char32_t last_character = 0x10ffff;

class Characters {
public:
  struct Range {
    char32_t first;
    char32_t last;
  };

  Characters() = default;
  Characters(std::initializer_list<Range> ranges) : Characters(std::vector(ranges)) {}
  explicit Characters(std::vector<Range> ranges);

  // A general category, a property or a script: "Lu", "XID_Start", "Greek".
  [[nodiscard]] static std::optional<Characters> named(const std::string& name);

  [[nodiscard]] bool contains(char32_t character) const;
  [[nodiscard]] bool holds_all_beyond_ascii() const;
  [[nodiscard]] Characters joined(const Characters& other) const;
  // Leaves out NUL, which is in no text unless a pattern asks for it by name.
  [[nodiscard]] Characters complement() const;
  [[nodiscard]] Characters in_either_case() const;

  // Returns the term that matches any one of them. Surrogates have no UTF-8, and are left out.
  regular::TermId add_to(regular::Regex& regex) const;

private:
  std::vector<Range> ranges_;  // Sorted, with gaps between them.
};

// As in Unicode's identifiers, and with `_` first.
[[nodiscard]] bool can_start_name(char32_t character);
[[nodiscard]] bool can_continue_name(char32_t character);
[[nodiscard]] bool has_other_case(char32_t character);

// Of one character of valid UTF-8.
[[nodiscard]] char32_t code_point(std::string_view character);

}  // namespace takin::lexer
