// Places in a text.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace takin::runtime {
namespace detail {

inline constexpr std::uint32_t nothing = UINT32_MAX;
inline constexpr std::uint32_t tab_width = 8;
inline constexpr std::size_t most_diagnostics = 10'000;

// How many cells of a terminal a character takes. Null stands for one each.
using CharacterWidth = std::uint32_t (*)(std::uint32_t code);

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

// The character at `offset`, or one byte where the text is not UTF-8.
inline std::string_view character_at(std::string_view text, std::size_t offset) {
  return text.substr(offset, std::max(character_length(text, offset), 1U));
}

// Where the character begins that the byte at `offset` belongs to.
inline std::size_t character_start(std::string_view text, std::size_t offset) {
  for (std::size_t back = 1; back <= std::min<std::size_t>(offset, 3); ++back) {
    if (character_length(text, offset - back) > back) return offset - back;
  }
  return offset;
}

inline std::uint32_t code_point(std::string_view character) {
  std::uint32_t code = static_cast<unsigned char>(character[0]);
  if (character.size() > 1) code &= 0x7fU >> character.size();
  for (const char c : character.substr(1))
    code = code << 6 | (static_cast<unsigned char>(c) & 0x3fU);
  return code;
}

}  // namespace detail

// A half-open range of bytes.
struct Span {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

// Both count from 1. A column is a character, or a byte that is not UTF-8. Tab stops are 8 apart.
struct Position {
  std::uint32_t line = 1;
  std::uint32_t column = 1;

  // Where a text that starts here ends.
  [[nodiscard]] Position after(std::string_view text) const {
    Position end = *this;
    for (std::size_t at = 0; at < text.size(); ++at) {
      const auto byte = static_cast<unsigned char>(text[at]);
      ++end.column;
      if (byte >= ' ' && byte < 0x80) continue;
      if (byte == '\n') end = {end.line + 1, 1};
      if (byte == '\t') end.column += detail::tab_width - 1 - (end.column - 2) % detail::tab_width;
      if (byte >= 0x80) at += detail::character_at(text, at).size() - 1;
    }
    return end;
  }
};

namespace detail {

// From the start of one to the end of the other. A span that begins at nothing does not count.
inline Span joined(Span first, Span last) {
  if (first.begin == nothing) return last;
  return {first.begin, last.begin == nothing ? first.end : last.end};
}

// Finds the position of any offset in constant time, however long the lines. Its owner keeps the
// text.
class PositionIndex {
public:
  explicit PositionIndex(std::string_view text) {
    text.remove_prefix(first_offset(text));
    marks_.reserve(text.size() / stride + 1);
    marks_.emplace_back();
    for (std::size_t at = stride; at <= text.size(); at += stride) {
      marks_.push_back(next_mark(text, at - stride));
    }
  }

  [[nodiscard]] Position find(std::string_view text, std::size_t offset) const {
    const std::size_t first = first_offset(text);
    const std::size_t at = std::clamp(offset, first, text.size()) - first;
    return marks_[at / stride].after(between(text.substr(first), at - at % stride, at));
  }

private:
  static constexpr std::size_t stride = 128;

  static std::string_view between(std::string_view text, std::size_t begin, std::size_t end) {
    begin = character_start(text, begin);
    return text.substr(begin, character_start(text, end) - begin);
  }

  // Only the last line of a stride has to be read by characters. The count is a vector loop.
  [[nodiscard]] Position next_mark(std::string_view text, std::size_t begin) const {
    std::uint8_t line_ends = 0;
    for (std::size_t i = 0; i < stride; ++i) {
      line_ends = static_cast<std::uint8_t>(line_ends + (text[begin + i] == '\n' ? 1 : 0));
    }
    const std::size_t end = begin + stride;
    if (line_ends == 0) return marks_.back().after(between(text, begin, end));
    return Position{marks_.back().line + line_ends, 1}.after(
        between(text, text.rfind('\n', end - 1) + 1, end));
  }

  std::vector<Position> marks_;
};

// A text and the positions in it. The bytes must outlive it.
class Text {
public:
  explicit Text(std::string_view bytes) : bytes_(bytes), index_(bytes) {}

  [[nodiscard]] std::string_view bytes() const { return bytes_; }
  [[nodiscard]] std::string_view bytes(Span span) const {
    return bytes_.substr(span.begin, span.end - span.begin);
  }
  [[nodiscard]] Position position(std::size_t offset) const { return index_.find(bytes_, offset); }

private:
  std::string_view bytes_;
  PositionIndex index_;
};

}  // namespace detail
}  // namespace takin::runtime
