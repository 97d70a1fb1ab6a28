#include "base/source.h"

#include <algorithm>

#include "base/text.h"
#include "runtime/diagnostic.h"

namespace takin {

Source::Source(std::string name, std::string text)
    : name_(std::move(name)), text_(std::move(text)) {}

Source::Source(std::vector<Source> files, std::string text, std::vector<Piece> pieces)
    : name_(files.front().name()),
      text_(std::move(text)),
      files_(std::move(files)),
      pieces_(std::move(pieces)) {}

Source::Origin Source::origin(Span span) const {
  if (!is_joined() || !span.known()) return {0, span};
  const Piece& piece = *std::prev(std::ranges::upper_bound(pieces_, span.begin, {}, &Piece::begin));
  const auto in_file = [&](std::uint32_t offset) {
    return std::min(piece.origin.span.begin + (offset - piece.begin), piece.origin.span.end);
  };
  return {piece.origin.file, {in_file(span.begin), in_file(span.end)}};
}

Span Source::line_around(std::size_t offset) const {
  const std::size_t begin = text().substr(0, offset).rfind('\n') + 1;
  std::size_t end = std::min(text_.find('\n', offset), text_.size());
  if (end > begin && text_[end - 1] == '\r') --end;
  return Span::between(begin, end);
}

runtime::Position Source::unrenumbered_position(std::size_t offset) const {
  std::call_once(index_->once, [&] { index_->index.emplace(text_); });
  return index_->index->find(text_, offset);
}

Position Source::position(std::size_t offset) const {
  if (is_joined()) {
    const auto [file, span] = origin(Span::between(offset, offset));
    return files_[file].position(span.begin);
  }
  const auto [line, column] = unrenumbered_position(offset);
  const auto after = std::ranges::upper_bound(renumberings_, line, {}, &Renumbering::old_line);
  if (after == renumberings_.begin()) return {name_, line, column};
  const Renumbering& last = *std::prev(after);
  return {last.file, last.line + line - last.old_line, column};
}

void Source::renumber(std::size_t offset, std::size_t line, std::string file) {
  if (file.empty()) file = position(offset).file;
  renumberings_.push_back({unrenumbered_position(offset).line, line, std::move(file)});
}

std::size_t display_width(std::string_view text) {
  std::uint32_t cells = 0;
  runtime::detail::displayed(text, character_width, cells);
  return cells;
}

}  // namespace takin
