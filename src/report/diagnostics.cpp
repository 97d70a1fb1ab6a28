#include "report/diagnostics.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "support/text.h"

namespace takin::report {
namespace {

using Paint = std::string (Style::*)(std::string_view) const;

// Source text as it is safe and aligned on a terminal, starting at `column`.
std::string displayed(std::string_view text, std::size_t column) {
  std::string shown;
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view character = character_at(text, at);
    const std::size_t width = character == "\t" ? 8 - column % 8 : 1;
    if (character == "\t") {
      shown.append(width, ' ');
    } else {
      shown += printable(character) == character ? character : "?";
    }
    column += width;
    at += character.size();
  }
  return shown;
}

std::string excerpt(const Source& source, Span span, const Style& style, Paint paint) {
  constexpr std::size_t most_before = 60;
  constexpr std::size_t most_shown = 140;
  const std::string_view text = source.text();
  const Span line = source.line_around(span.begin);
  const auto character_start = [&](std::size_t at) {
    while (at > line.begin && at < line.end && (text[at] & 0xc0) == 0x80) --at;
    return at;
  };
  const std::size_t begin = std::min(span.begin, line.end);
  const bool is_cut = line.end - line.begin > most_shown && begin - line.begin > most_before;
  const std::size_t first = is_cut ? character_start(begin - most_before) : line.begin;
  const std::size_t last = character_start(std::min<std::size_t>(line.end, first + most_shown));
  const std::size_t end = std::clamp<std::size_t>(span.end, begin, std::max(begin, last));

  const std::string before =
      (is_cut ? "..." : "") + displayed(text.substr(first, begin - first), 0);
  const std::size_t column = display_width(before);
  const std::string marked = displayed(text.substr(begin, end - begin), column);
  const std::size_t width = display_width(marked);
  const std::string after = displayed(text.substr(end, std::max(end, last) - end), column + width);
  const std::string number = fmt::format("{:5}", source.position(span.begin).line);
  return fmt::format("{} | {}{}{}{}\n{:{}} | {:{}}{}\n", number, before, (style.*paint)(marked),
                     after, last < line.end ? "..." : "", "", number.size(), "", column,
                     (style.*paint)('^' + std::string(std::max<std::size_t>(width, 1) - 1, '~')));
}

std::string place(const Source& source, Span span) {
  if (!span.known()) return printable(source.name()) + ':';
  const Position at = source.position(span.begin);
  return fmt::format("{}:{}:{}:", printable(at.file), at.line, at.column);
}

}  // namespace

std::string render(const Diagnostic& diagnostic, const Source& source, const Style& style,
                   std::string_view flag, bool excerpts) {
  Paint paint = &Style::cyan;
  std::string_view label = "note:";
  if (diagnostic.severity == Severity::warning) {
    std::tie(paint, label) = std::pair(&Style::magenta, "warning:");
  }
  if (diagnostic.severity == Severity::error) {
    std::tie(paint, label) = std::pair(&Style::red, "error:");
  }
  std::string text = fmt::format("{} {} {}{}\n", style.bold(place(source, diagnostic.where)),
                                 (style.*paint)(label), diagnostic.message,
                                 flag.empty() ? "" : fmt::format(" [{}]", flag));
  if (excerpts && diagnostic.where.known()) {
    text += excerpt(source, diagnostic.where, style, paint);
  }
  for (const Note& note : diagnostic.notes) {
    if (note.where.known()) text += style.bold(place(source, note.where)) + ' ';
    if (!note.label.empty()) text += style.cyan(std::string(note.label) + ':') + ' ';
    text += note.message + '\n';
    if (excerpts && note.where.known()) text += excerpt(source, note.where, style, &Style::cyan);
  }
  return text;
}

}  // namespace takin::report
