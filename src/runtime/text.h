// Places in a text.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace takin::runtime {

// A half-open range of bytes.
struct Span {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

// Both count from 1. A column is a character, and tab stops are 8 apart.
struct Position {
  std::uint32_t line = 1;
  std::uint32_t column = 1;

  // Where a text that starts here ends.
  [[nodiscard]] Position after(std::string_view text) const {
    Position end = *this;
    for (const char c : text) {
      if (c == '\n') {
        end = {end.line + 1, 1};
      } else if (c == '\t') {
        end.column += 8 - (end.column - 1) % 8;
      } else {
        end.column += (c & 0xc0) != 0x80 ? 1 : 0;
      }
    }
    return end;
  }
};

namespace detail {

inline constexpr std::uint32_t nothing = UINT32_MAX;

inline std::uint32_t narrow(std::size_t number) {
  return static_cast<std::uint32_t>(number);
}

inline bool is_letter(char c) {
  return (c | ' ') >= 'a' && (c | ' ') <= 'z';
}

// The length of a byte-order mark, or 0.
inline std::uint32_t first_offset(std::string_view text) {
  return text.substr(0, 3) == "\xef\xbb\xbf" ? 3 : 0;
}

// Of the character at `offset`, or 0 where the text is not UTF-8.
inline std::uint32_t character_length(std::string_view text, std::size_t offset) {
  const auto byte = [&](std::size_t i) {
    return offset + i < text.size() ? static_cast<unsigned char>(text[offset + i]) : 0;
  };
  const int lead = byte(0);
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const std::uint32_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  for (std::size_t i = 1; i < length; ++i) {
    if ((byte(i) & 0xc0) != 0x80) return 0;
  }
  const bool is_overlong = (lead == 0xe0 && byte(1) < 0xa0) || (lead == 0xf0 && byte(1) < 0x90);
  const bool is_no_character = (lead == 0xed && byte(1) > 0x9f) || (lead == 0xf4 && byte(1) > 0x8f);
  return is_overlong || is_no_character ? 0 : length;
}

// A text that knows the position of any offset in constant time, however long its lines.
class Text {
public:
  explicit Text(std::string text) : bytes_(std::move(text)), first_(first_offset(bytes_)) {
    for (std::size_t at = first_; at + stride <= bytes_.size(); at += stride) {
      marks_.push_back(marks_.back().after(bytes().substr(at, stride)));
    }
  }

  [[nodiscard]] std::string_view bytes() const { return bytes_; }
  [[nodiscard]] std::string_view bytes(Span span) const {
    return bytes().substr(span.begin, span.end - span.begin);
  }
  [[nodiscard]] Position position(std::size_t offset) const {
    const std::size_t count = std::clamp(offset, first_, bytes_.size()) - first_;
    return marks_[count / stride].after(
        bytes().substr(first_ + count - count % stride, count % stride));
  }

private:
  static constexpr std::size_t stride = 128;

  std::string bytes_;
  std::size_t first_;
  std::vector<Position> marks_{Position()};
};

}  // namespace detail
}  // namespace takin::runtime
