// All the tokens of a text that may be damaged. Where its encoding is at fault, a second look says
// so.
#pragma once

#include "runtime/lexer.h"
#include "runtime/viable_prefix.h"

namespace takin::runtime::detail {

// Otherwise, a bad byte would end a string, and the rest of it would be read as code. The result is
// empty if the text has none.
inline std::string without_bad_bytes(std::string_view text, bool allows_nul) {
  constexpr char blank = '\x7f';  // Whatever matches any character matches it.
  std::string blanked;
  for (std::size_t at = 0; at < text.size(); at += character_at(text, at).size()) {
    if (character_length(text, at) > 0 && (text[at] != '\0' || allows_nul)) continue;
    if (blanked.empty()) blanked = text;
    blanked[at] = blank;
  }
  return blanked;
}

struct LexedText {
  std::vector<Token> tokens;  // With the end of input.
  LexicalFaults faults;       // Its errors are in the order of the text.
  std::string blanked = {};   // What was lexed, if the text has bad bytes.
  bool is_unreadable = false;
};

inline void sort_errors(LexicalFaults& faults) {
  std::stable_sort(
      faults.errors.begin(), faults.errors.end(),
      [](const auto& one, const auto& other) { return one.span.begin < other.span.begin; });
}

// If the lexer asks the parser, the tokens after a syntax error are a guess, and have no faults.
inline LexedText lex_all(const Tables& tables, std::string_view text) {
  const auto lex = [&](Lexer lexer) {
    return LexedText{TokenReader(tables, lexer).read_all(), std::move(lexer.faults)};
  };
  LexedText lexed = lex({tables, text});
  if (lexed.faults.errors.empty() && !tables.lexer_asks_parser()) return lexed;
  if (const char* fault = encoding_fault(text)) {
    return {{Token()}, {{{{0, narrow(text.size())}, fault}}, {}, {}}, {}, true};
  }
  std::string blanked = without_bad_bytes(text, tables.lexer.matches_nul);
  if (blanked.empty()) return lexed;
  std::vector<LexicalError> first_errors = std::move(lexed.faults.errors);
  lexed = lex({tables, blanked, text});
  lexed.blanked = std::move(blanked);
  if (lexed.faults.errors.empty()) lexed.faults.errors = std::move(first_errors);
  sort_errors(lexed.faults);
  return lexed;
}

}  // namespace takin::runtime::detail
