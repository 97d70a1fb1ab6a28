#include "base/source.h"

#include <algorithm>

#include "base/text.h"

namespace takin {

namespace {

// The width of a line once `text` is added to its first `width` columns.
std::size_t widened(std::size_t width, std::string_view text) {
  constexpr std::size_t tab_stop = 8;
  if (std::ranges::all_of(text, [](char c) { return is_ascii(c) && c != '\t'; })) {
    return width + text.size();
  }
  for (std::size_t at = 0; at < text.size(); at += character_at(text, at).size()) {
    width += text[at] == '\t' ? tab_stop - width % tab_stop : 1;
  }
  return width;
}

}  // namespace

Source::Source(std::string name, std::string text)
    : name_(std::move(name)), text_(std::move(text)) {
  for (std::size_t at = text_.find('\n'); at != std::string::npos; at = text_.find('\n', at + 1)) {
    mark_line(line_starts_.back(), at);
    line_starts_.push_back(static_cast<std::uint32_t>(at + 1));
  }
  mark_line(line_starts_.back(), text_.size());
}

void Source::mark_line(std::size_t begin, std::size_t end) {
  constexpr std::size_t spacing = 1024;
  for (std::size_t width = 0; end - begin > spacing + 4;) {
    std::size_t next = begin + spacing;
    // A character has at most three bytes after its first.
    for (int i = 0; i < 3 && (text_[next] & 0xc0) == 0x80; ++i) ++next;
    width = widened(width, text(Span::between(begin, next)));
    milestones_.push_back({next, width});
    begin = next;
  }
}

std::size_t Source::line_index(std::size_t offset) const {
  const auto after = std::ranges::upper_bound(line_starts_, offset);
  return static_cast<std::size_t>(after - line_starts_.begin()) - 1;
}

Span Source::line_around(std::size_t offset) const {
  const std::size_t index = line_index(offset);
  const std::size_t begin = line_starts_[index];
  std::size_t end = index + 1 < line_starts_.size() ? line_starts_[index + 1] - 1 : text_.size();
  if (end > begin && text_[end - 1] == '\r') --end;
  return Span::between(begin, end);
}

Position Source::position(std::size_t offset) const {
  const std::size_t index = line_index(offset);
  Milestone from{line_starts_[index], 0};
  const auto past = std::ranges::upper_bound(milestones_, offset, {}, &Milestone::offset);
  if (past != milestones_.begin() && std::prev(past)->offset > from.offset) from = *std::prev(past);
  const std::size_t column = 1 + widened(from.width, text(Span::between(from.offset, offset)));
  const auto after = std::ranges::upper_bound(renumberings_, index, {}, &Renumbering::line_index);
  if (after == renumberings_.begin()) return {name_, index + 1, column};
  const Renumbering& last = *std::prev(after);
  return {last.file, last.line + index - last.line_index, column};
}

void Source::renumber(std::size_t offset, std::size_t line, std::string file) {
  if (file.empty()) file = position(offset).file;
  renumberings_.push_back({line_index(offset), line, std::move(file)});
}

std::size_t display_width(std::string_view text) {
  return widened(0, text);
}

}  // namespace takin
