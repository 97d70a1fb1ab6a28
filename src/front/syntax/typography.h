// What books, slides and word processors put in place of plain spaces, quotes, primes and arrows.
//
// Each `_length` function gives the bytes of such a mark at the start of `text`, in any of its
// spellings, or 0.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "front/syntax/literals.h"

namespace takin::front {

[[nodiscard]] std::size_t line_end_length(std::string_view text);
// Line ends are spaces too.
[[nodiscard]] std::size_t space_length(std::string_view text);
[[nodiscard]] std::size_t arrow_length(std::string_view text);
[[nodiscard]] std::size_t bar_length(std::string_view text);
// The number or bullet of an item in a list: `1.`, `1)`, `(1)`, `•`.
[[nodiscard]] std::size_t list_mark_length(std::string_view text);
// The sign of the empty string, if no name goes on from it.
[[nodiscard]] std::size_t epsilon_length(std::string_view text);

struct TextbookName {
  std::string text;  // With each prime as ', and without angle brackets. Empty if there is no name.
  std::size_t length = 0;
  bool is_angled = false;
};

// A name in any script, as in E′ or <if statement>. The latter's text is if_statement.
[[nodiscard]] TextbookName textbook_name(std::string_view text);

// The literal at `offset`, in straight or curly quotes. Only straight quotes have escapes.
[[nodiscard]] std::optional<Literal> read_textbook_literal(std::string_view text,
                                                           std::size_t offset,
                                                           Diagnostics& diagnostics);

}  // namespace takin::front
