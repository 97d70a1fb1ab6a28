// Errors in a text, and how they are shown.
#pragma once

#include <optional>

#include "runtime/text.h"

namespace takin::runtime {

// A symbol of the grammar.
enum class Kind : std::uint16_t;

// A part of a line, safe to print, with tabs as spaces.
struct Excerpt {
  std::string before;
  std::string marked;
  std::string after;
  std::uint32_t line = 0;
  // On a terminal, where a character can take no cell or two.
  std::uint32_t width_before = 0;
  std::uint32_t width_marked = 0;

  // Two lines: the text, and a caret under it. The marks go between `on` and `off`.
  [[nodiscard]] std::string show(const std::string& on = {}, const std::string& off = {}) const {
    std::string number = std::to_string(line);
    number.insert(0, 5 - std::min<std::size_t>(5, number.size()), ' ');
    return number + " | " + before + on + marked + off + after + '\n' +
           std::string(number.size(), ' ') + " | " + std::string(width_before, ' ') + on + '^' +
           std::string(std::max(width_marked, 1U) - 1, '~') + off + '\n';
  }
};

struct Remark {
  std::string message;
  Span span;
  Position position;
  Excerpt excerpt;
};

struct Diagnostic : Remark {
  std::vector<Kind> expected;      // For a syntax error, every token that could stand there.
  std::optional<Remark> unclosed;  // The bracket that is to blame.
  std::string repair;              // What the tree assumes, in words. May be empty.

  std::vector<std::string> readings = {};  // Of an ambiguous text, two of its parses.

  // As a compiler would print it.
  [[nodiscard]] std::string show(std::string_view file_name, bool coloured = false) const {
    const auto colour = [&](const char* code) {
      return coloured ? std::string("\033[") + code + 'm' : std::string();
    };
    const auto show_remark = [&](const Remark& remark, const char* label, const char* code) {
      return colour("1") + std::string(file_name) + ':' + std::to_string(remark.position.line) +
             ':' + std::to_string(remark.position.column) + ':' + colour("0") + ' ' + colour(code) +
             label + colour("0") + ' ' + remark.message + '\n' +
             remark.excerpt.show(colour(code), colour("0"));
    };
    std::string text = show_remark(*this, "error:", "1;31");
    if (unclosed) text += show_remark(*unclosed, "note:", "1;36");
    for (const std::string& reading : readings)
      text += colour("1;36") + "note:" + colour("0") + ' ' + reading + '\n';
    if (!repair.empty()) text += colour("1;36") + "help:" + colour("0") + ' ' + repair + '\n';
    return text;
  }
};

namespace detail {

// `cells` counts those of the line so far, and moves on.
inline std::string displayed(std::string_view text, CharacterWidth width, std::uint32_t& cells) {
  std::string shown;
  for (std::size_t at = 0; at < text.size(); at += character_at(text, at).size()) {
    const std::string_view character = character_at(text, at);
    const std::uint32_t code = code_point(character);
    if (code == '\t') {
      shown.append(tab_width - cells % tab_width, ' ');
      cells += tab_width - cells % tab_width;
    } else if (code < ' ' || (code >= 0x7f && (character.size() == 1 || code < 0xa0))) {
      shown += '?';
      ++cells;
    } else {
      shown += character;
      cells += width == nullptr ? 1 : width(code);
    }
  }
  return shown;
}

// A long line is cut to the part around the span.
inline Excerpt excerpt(std::string_view text, Span span, std::uint32_t line, CharacterWidth width) {
  constexpr std::size_t most_before = 60;
  constexpr std::size_t most_shown = 140;
  const std::size_t origin = std::min(first_offset(text), span.begin);
  std::size_t first = span.begin;
  while (first > origin && span.begin - first <= most_shown && text[first - 1] != '\n') --first;
  std::size_t line_end = span.begin;
  while (line_end < text.size() && line_end - span.begin <= most_shown && text[line_end] != '\n') {
    ++line_end;
  }
  if (line_end > first && text[line_end - 1] == '\r') --line_end;
  const std::size_t begin = std::min<std::size_t>(span.begin, line_end);
  const bool is_cut = line_end - first > most_shown && begin - first > most_before;
  if (is_cut) first = character_start(text, begin - most_before);
  const std::size_t last =
      std::max(begin, character_start(text, std::min(line_end, first + most_shown)));
  const std::size_t end = std::clamp<std::size_t>(span.end, begin, last);

  Excerpt shown{is_cut ? "..." : "", {}, {}, line};
  std::uint32_t cells = narrow(shown.before.size());
  shown.before += displayed(text.substr(first, begin - first), width, cells);
  shown.width_before = cells;
  shown.marked = displayed(text.substr(begin, end - begin), width, cells);
  shown.width_marked = cells - shown.width_before;
  shown.after =
      displayed(text.substr(end, last - end), width, cells) + (last < line_end ? "..." : "");
  return shown;
}

}  // namespace detail
}  // namespace takin::runtime
