// A file's text, and places in it.
//
// A grammar that imports others is still one text, *joined* from pieces of its files. Spans refer
// to that text, so only what shows a place or edits a file needs to ask where it came from.
#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/text.h"

namespace takin {

// A half-open range of bytes. The default span is nowhere: a command-line flag, a built-in symbol.
struct Span {
  static constexpr std::uint32_t nowhere = UINT32_MAX;
  std::uint32_t begin = nowhere;
  std::uint32_t end = nowhere;

  static Span between(std::size_t begin, std::size_t end) {
    return {static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)};
  }
  [[nodiscard]] bool known() const { return begin != nowhere; }
  [[nodiscard]] Span through(Span last) const { return {begin, last.end}; }
  bool operator==(const Span&) const = default;
};

// Lines and columns count as in runtime::Position.
struct Position {
  std::string_view file;
  std::size_t line;
  std::size_t column;
};

class Source {
public:
  // Spans have 32 bits.
  static constexpr std::size_t max_size = std::size_t{1} << 31;

  // A span of one of the files.
  struct Origin {
    std::size_t file;
    Span span;
  };
  // The text from `begin` to the next piece. It starts with a copy of its origin, and whatever
  // follows that stands for the origin's end.
  struct Piece {
    std::uint32_t begin;
    Origin origin;
  };

  Source(std::string name, std::string text);
  // It has the name of the first file.
  Source(std::vector<Source> files, std::string text, std::vector<Piece> pieces);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] std::string_view text(Span span) const {
    return text().substr(span.begin, span.end - span.begin);
  }

  // The line that holds `offset`, without its line end.
  [[nodiscard]] Span line_around(std::size_t offset) const;
  [[nodiscard]] Position position(std::size_t offset) const;
  // In this very text, whatever #line says.
  [[nodiscard]] runtime::Position unrenumbered_position(std::size_t offset) const;

  [[nodiscard]] bool is_joined() const { return !files_.empty(); }
  // Just this one, unless it is joined.
  [[nodiscard]] std::span<const Source> files() const {
    return is_joined() ? files_ : std::span(this, 1);
  }
  [[nodiscard]] std::span<const Piece> pieces() const { return pieces_; }
  // Of as much of the span as lies in one piece.
  [[nodiscard]] Origin origin(Span span) const;
  [[nodiscard]] bool is_imported(Span span) const { return origin(span).file > 0; }

  // Records a #line directive: the line at `offset` is line `line` of `file`. Offsets must grow.
  void renumber(std::size_t offset, std::size_t line, std::string file);

private:
  struct Renumbering {
    std::size_t old_line;
    std::size_t line;
    std::string file;
  };
  // Most inputs are valid, and never need it.
  struct LazyIndex {
    std::once_flag once;
    std::optional<runtime::detail::PositionIndex> index;
  };

  std::string name_;
  std::string text_;
  std::shared_ptr<LazyIndex> index_ = std::make_shared<LazyIndex>();
  std::vector<Renumbering> renumberings_;
  std::vector<Source> files_;
  std::vector<Piece> pieces_;
};

// How many cells of a terminal `text` takes at the start of a line.
[[nodiscard]] std::size_t display_width(std::string_view text);

}  // namespace takin
