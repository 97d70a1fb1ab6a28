#include "front/syntax/literals.h"

#include <fmt/core.h>

#include <charconv>
#include <optional>
#include <utility>

#include "base/text.h"
#include "grammar/lexer/characters.h"

namespace takin::front {
namespace {

struct Escape {
  std::size_t length;
  std::optional<char> value;
};

Escape numeric_escape(std::string_view escape, std::size_t skip, std::size_t most, int base) {
  const std::string_view digits = escape.substr(skip, most);
  unsigned long value = 0;
  const auto* end = std::from_chars(digits.data(), digits.data() + digits.size(), value, base).ptr;
  const auto length = std::max<std::size_t>(2, static_cast<std::size_t>(end - escape.data()));
  if (value == 0 || value > UINT8_MAX) return {length, std::nullopt};
  return {length, static_cast<char>(value)};
}

// `escape` starts with a backslash and has a character after it.
Escape read_escape(std::string_view escape) {
  constexpr std::string_view letters = "abtnvfr\\'\"?";
  constexpr std::string_view values = "\a\b\t\n\v\f\r\\'\"?";
  const char c = escape[1];
  if (const std::size_t at = letters.find(c); at != std::string_view::npos) return {2, values[at]};
  if (is_digit(c)) return numeric_escape(escape, 1, 3, 8);
  if (c == 'x') return numeric_escape(escape, 2, std::string_view::npos, 16);
  if (c == 'u' || c == 'U') return numeric_escape(escape, 2, c == 'u' ? 4 : 8, 16);
  return {1 + character_at(escape, 1).size(), std::nullopt};
}

// Spaces, marks that format text, and the area for private use.
bool is_invisible(char32_t code) {
  const auto is_in = [&](char32_t first, char32_t last) { return first <= code && code <= last; };
  return is_in(0x80, 0x9f) || code == 0xad || is_in(0x2000, 0x200f) || is_in(0x2028, 0x202f) ||
         is_in(0x205f, 0x206f) || code == 0x3000 || is_in(0xe000, 0xf8ff) || code == 0xfeff;
}

}  // namespace

Literal read_literal(std::string_view text, std::size_t offset, Diagnostics& diagnostics) {
  const char quote = text[offset];
  Literal literal{.value = {}, .span = {}, .is_valid = true};
  std::size_t at = offset + 1;
  while (at < text.size() && text[at] != quote && text[at] != '\n') {
    if (text[at] != '\\' || at + 1 == text.size() || text[at + 1] == '\n') {
      literal.value += text[at++];
      continue;
    }
    const Escape escape = read_escape(text.substr(at));
    if (escape.value) {
      literal.value += *escape.value;
    } else if (std::exchange(literal.is_valid, false)) {
      diagnostics
          .error(Span::between(at, at + escape.length),
                 fmt::format("invalid escape: {}", printable(text.substr(at, escape.length))))
          .help("an escape is one of C's, with a value from 1 to 255");
    }
    at += escape.length;
  }
  if (at < text.size() && text[at] == quote) {
    ++at;
  } else {
    diagnostics.error(Span::between(offset, at), fmt::format("missing {} at end of line", quote));
    literal.is_valid = false;
  }
  literal.span = Span::between(offset, at);
  return literal;
}

std::string quote_literal(std::string_view value, char quote) {
  std::string escaped;
  for (const char c : value) {
    if (c == quote || c == '\\') escaped += '\\';
    escaped += c;
  }
  return quote + printable(escaped) + quote;
}

Diagnostic& report_stray_character(std::string_view text, std::size_t offset,
                                   Diagnostics& diagnostics) {
  const std::string_view character = character_at(text, offset);
  const Span span = Span::between(offset, offset + character.size());
  if (character == "\u00a0") {
    return diagnostics.error(span, "invalid character: no-break space").help("type a plain space");
  }
  if (const char32_t code = lexer::code_point(character); is_invisible(code)) {
    return diagnostics.error(span, fmt::format("invalid character: U+{:04X}", std::uint32_t{code}))
        .help(code >= 0xe000 && code <= 0xf8ff ? "this is a sign from a symbol font; type it again"
                                               : "this character does not show; delete it");
  }
  Diagnostic& error =
      diagnostics.error(span, fmt::format("invalid character: {}", printable(character)));
  if (character == "‘" || character == "’" || character == "“" || character == "”") {
    error.help("this is a curly quote; write ' or \"");
  }
  if (character.size() == 1 && !is_ascii(character[0])) {
    error.help("this byte is not UTF-8; save the file as UTF-8");
  }
  if (is_control(character[0])) error.help("this is a control character; delete it");
  return error;
}

}  // namespace takin::front
