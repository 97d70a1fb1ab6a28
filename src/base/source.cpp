#include "base/source.h"

#include <algorithm>

#include "base/text.h"
#include "runtime/diagnostic.h"

namespace takin {

Source::Source(std::string name, std::string text)
    : name_(std::move(name)), text_(std::move(text)) {}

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
