#include "support/source.h"

#include <algorithm>

#include "support/text.h"

namespace takin {

Source::Source(std::string name, std::string text)
    : name_(std::move(name)), text_(std::move(text)) {
  for (std::size_t at = text_.find('\n'); at != std::string::npos; at = text_.find('\n', at + 1)) {
    line_starts_.push_back(static_cast<std::uint32_t>(at + 1));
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
  const std::size_t column = 1 + display_width(text(Span::between(line_starts_[index], offset)));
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
  constexpr std::size_t tab_stop = 8;
  std::size_t width = 0;
  for (std::size_t at = 0; at < text.size(); at += character_at(text, at).size()) {
    width += text[at] == '\t' ? tab_stop - width % tab_stop : 1;
  }
  return width;
}

}  // namespace takin
