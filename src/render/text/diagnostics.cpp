#include "render/text/diagnostics.h"

#include <fmt/core.h>

#include <tuple>

#include "base/text.h"
#include "runtime/diagnostic.h"

namespace takin::render {
namespace {

using Paint = std::string (Style::*)(std::string_view) const;

std::string quote_line(const Source& whole, Span where, const Style& style, Paint paint) {
  const auto [file, span] = whole.origin(where);
  const Source& source = whole.files()[file];
  const auto line = static_cast<std::uint32_t>(source.position(span.begin).line);
  const std::string painted = (style.*paint)("|");
  const std::size_t middle = painted.find('|');
  return runtime::detail::excerpt(source.text(), {span.begin, span.end}, line, character_width)
      .show(painted.substr(0, middle), painted.substr(middle + 1));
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
    text += quote_line(source, diagnostic.where, style, paint);
  }
  for (const Note& note : diagnostic.notes) {
    if (note.where.known()) text += style.bold(place(source, note.where)) + ' ';
    if (note.kind != Note::Kind::continuation) {
      text += style.cyan(note.kind == Note::Kind::help ? "help:" : "note:") + ' ';
    }
    text += note.message + '\n';
    if (excerpts && note.where.known()) text += quote_line(source, note.where, style, &Style::cyan);
  }
  return text;
}

}  // namespace takin::render
