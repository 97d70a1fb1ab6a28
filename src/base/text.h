// Small operations on text. None depends on the locale.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "runtime/text.h"

namespace takin {

constexpr bool is_digit(char c) {
  return c >= '0' && c <= '9';
}
constexpr bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}
constexpr bool is_word_character(char c) {
  return is_letter(c) || is_digit(c);
}
constexpr bool is_space(char c) {
  return c == ' ' || (c >= '\t' && c <= '\r');
}
constexpr bool is_ascii(char c) {
  return static_cast<unsigned char>(c) < 0x80;
}
constexpr bool is_control(char c) {
  return static_cast<unsigned char>(c) < ' ' || c == '\x7f';
}

[[nodiscard]] bool is_c_identifier(std::string_view text);
[[nodiscard]] std::string_view trim(std::string_view text);
[[nodiscard]] std::string to_upper(std::string_view text);
[[nodiscard]] std::string to_lower(std::string_view text);

using runtime::detail::character_at;

// How many cells of a terminal the character takes: none if it combines, and two if it is wide.
[[nodiscard]] std::uint32_t character_width(std::uint32_t code);

// `text` with control characters and bytes that are not UTF-8 as C escapes.
[[nodiscard]] std::string printable(std::string_view text);

// "1 rule", "2 rules".
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);

// "a", "a or b", "a, b or c".
[[nodiscard]] std::string listed(std::span<const std::string> items, std::string_view conjunction);

// The candidate that `word` is most likely a misspelling of, if any is close.
[[nodiscard]] std::optional<std::string_view> nearest_name(
    std::string_view word, std::span<const std::string_view> candidates);

}  // namespace takin
