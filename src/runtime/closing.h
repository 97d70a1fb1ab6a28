// The end of a token whose closing text is made from its opening, as "]==]" is from "[==[".
//
// A DFA reads the opening again, and says which groups each byte is in. The search for the closing
// text is that of Knuth, Morris and Pratt, since an opening can be as long as it likes.
#pragma once

#include "runtime/tables.h"

namespace takin::runtime::detail {

inline std::string closing_text(const LexerTables& tables, const LexerTables::Pattern& pattern,
                                std::string_view opening) {
  std::string closing;
  for (const std::uint16_t* item = &tables.closings[pattern.closing]; *item != 0; ++item) {
    if (*item < LexerTables::group_base) {
      closing += static_cast<char>(*item);
      continue;
    }
    std::uint32_t state = pattern.opening;
    for (const char byte : opening) {
      state = tables.after(tables.groups, state, byte);
      if ((tables.groups.outputs[state] >> (*item - LexerTables::group_base) & 1) != 0)
        closing += byte;
    }
  }
  return closing;
}

inline bool starts_crlf(std::string_view text, std::size_t at) {
  return text[at] == '\r' && text.substr(at + 1, 1) == "\n";
}

// Where `closing` first ends in `text` from `at` on, or nothing. A line end in it is LF or CRLF,
// and if it is last, also the end of the text.
inline std::uint32_t find_end_of(std::string_view closing, std::string_view text, std::size_t at) {
  const bool has_line_end = closing.find('\n') != std::string_view::npos;
  std::string wanted;
  for (std::size_t i = 0; i < closing.size(); ++i) {
    if (!starts_crlf(closing, i)) wanted += closing[i];
  }
  // For each prefix, the length of the longest shorter one that it ends with.
  std::vector<std::uint32_t> borders(wanted.size() + 1, 0);
  const auto extended = [&](std::uint32_t length, char byte) {
    while (length > 0 && wanted[length] != byte) length = borders[length];
    return wanted[length] == byte ? length + 1 : 0;
  };
  for (std::size_t i = 1; i < wanted.size(); ++i) borders[i + 1] = extended(borders[i], wanted[i]);
  std::uint32_t matched = 0;
  for (; matched < wanted.size() && at < text.size(); ++at) {
    if (matched == 0 && !has_line_end) at = std::min(text.find(wanted[0], at), text.size() - 1);
    if (!has_line_end || !starts_crlf(text, at)) matched = extended(matched, text[at]);
  }
  const bool is_found =
      matched == wanted.size() || (matched + 1 == wanted.size() && wanted.back() == '\n');
  return is_found ? narrow(at) : nothing;
}

// The end of the whole, given its opening. As with any pattern, a token holds only UTF-8, and
// nothing holds NUL unless some pattern names it.
inline std::uint32_t find_closing(const LexerTables& tables, const LexerTables::Pattern& pattern,
                                  std::string_view text, Span opening) {
  const std::string closing =
      closing_text(tables, pattern, text.substr(opening.begin, opening.end - opening.begin));
  const std::uint32_t end = find_end_of(closing, text, opening.end);
  if (end == nothing) return nothing;
  if (!tables.matches_nul && text.substr(0, end).find('\0', opening.end) < end) return nothing;
  for (std::uint32_t at = opening.end, length = 0; at < end && pattern.token != nothing;
       at += length) {
    length = character_length(text, at);
    if (length == 0) return nothing;
  }
  return end;
}

}  // namespace takin::runtime::detail
