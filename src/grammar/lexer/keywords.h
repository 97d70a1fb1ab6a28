// Which literals are keywords, and which of those can be looked up instead of being in the DFA.
//
// A literal's word pattern is the first that matches all of it; in a contextual lexer, the first
// that also cannot match a space. A keyword is a literal with a letter in it that has a word
// pattern, or is made of the characters of names. It is looked up if its word pattern matches every
// spelling of it, whatever follows.
#pragma once

#include "grammar/lexicon.h"

namespace takin::lexer {

struct KeywordRole {
  std::size_t literal;  // The pattern's index.
  std::uint32_t word;   // The pattern's number, or 0.
  bool is_looked_up;
  std::vector<std::size_t> matched_by = {};  // The patterns that can match its text.
};

// `members` are the patterns of one mode, the best first. Nothing is looked up if the budget runs
// out.
[[nodiscard]] std::vector<KeywordRole> find_keywords(const Lexicon& lexicon,
                                                     std::span<const std::size_t> members,
                                                     Budget& budget);

// As LexerTables::Keyword has it.
[[nodiscard]] std::string keyword_text(const Lexicon& lexicon, const Pattern& literal);

// The bytes that can stand for one byte of such a text.
[[nodiscard]] std::string spellings_of(char byte, bool folds_case);

// What runtime/keywords.h searches.
struct KeywordHash {
  std::vector<std::uint32_t> slots;
  std::vector<std::uint32_t> lengths;
  std::vector<std::uint8_t> spellings;
  std::vector<std::uint32_t> places;  // Of each keyword in `spellings`.
  std::uint32_t longest = 0;
};

[[nodiscard]] KeywordHash hash_keywords(const LexerTables& tables);

}  // namespace takin::lexer
