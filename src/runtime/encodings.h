// Text that was saved as UTF-16 or UTF-32.
#pragma once

#include <optional>

#include "runtime/text.h"

namespace takin::runtime::detail {

inline bool has_utf16_mark(std::string_view text) {
  return text.substr(0, 2) == "\xff\xfe" || text.substr(0, 2) == "\xfe\xff";
}

inline void append_utf8(std::string& text, std::uint32_t code) {
  const unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((more == 0 ? 0 : 0xff80U >> more) | code >> (6 * more));
  for (unsigned i = more; i-- > 0;) text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3f));
}

// Nothing unless the text is sound UTF-16 with a byte-order mark.
inline std::optional<std::string> from_utf16(std::string_view text) {
  if (!has_utf16_mark(text) || text.size() % 2 != 0) return std::nullopt;
  const std::size_t high_byte = text[0] == '\xff' ? 1 : 0;
  const auto unit = [&](std::size_t at) {
    const auto byte = [&](std::size_t i) -> std::uint32_t {
      return static_cast<unsigned char>(text[at + i]);
    };
    return at < text.size() ? byte(high_byte) << 8 | byte(1 - high_byte) : 0;
  };
  std::string converted;
  for (std::size_t at = 2; at < text.size(); at += 2) {
    std::uint32_t code = unit(at);
    if ((code & 0xfc00) == 0xd800 && (unit(at + 2) & 0xfc00) == 0xdc00) {
      at += 2;
      code = 0x10000 + ((code & 0x3ff) << 10 | (unit(at) & 0x3ff));
    } else if ((code & 0xf800) == 0xd800) {
      return std::nullopt;
    }
    append_utf8(converted, code);
  }
  return converted;
}

// What is wrong with a text whose start shows wide characters. Null for any other.
inline const char* encoding_fault(std::string_view text) {
  if (has_utf16_mark(text)) return "the text is damaged UTF-16; save it as UTF-8";
  if (text.size() < 4 || text.substr(0, 4).find_first_not_of('\0') == std::string_view::npos)
    return nullptr;
  const bool is_wide =
      (text[0] == 0 && (text[1] == 0 || text[2] == 0)) || (text[1] == 0 && text[3] == 0);
  return is_wide ? "the text is UTF-32, or UTF-16 without a byte-order mark; save it as UTF-8"
                 : nullptr;
}

}  // namespace takin::runtime::detail
