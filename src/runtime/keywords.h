// Keywords are matched as words, and then looked up. In the DFA, each of their prefixes would be a
// state, with a move for every class of bytes that a Unicode name can go on with.
#pragma once

#include "runtime/tables.h"

namespace takin::runtime::detail {

inline char in_lower_case(char byte) {
  return byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte | ' ') : byte;
}

// The same for either case.
inline std::uint32_t keyword_hash(std::string_view word) {
  std::uint32_t hash = 0;
  for (const char byte : word) hash = hash * 33 + (static_cast<unsigned char>(byte) | 0x20U);
  return hash * 0x9e3779b1U >> 12;
}

inline std::uint32_t length_bit(std::size_t length) {
  return 1U << length % 32;
}

// In the mode that starts at `start`. Null if the word is no keyword.
inline const LexerTables::Keyword* find_keyword(const LexerTables& tables, std::uint32_t start,
                                                std::string_view word) {
  const std::uint32_t lengths = tables.keyword_lengths[static_cast<unsigned char>(word[0])];
  if ((lengths & length_bit(word.size())) == 0 || word.size() > tables.longest_keyword)
    return nullptr;
  for (std::uint32_t hash = keyword_hash(word);; ++hash) {
    const std::uint32_t slot = tables.keyword_slots[hash & (tables.keyword_slots.size - 1)];
    if (slot == 0) return nullptr;
    const LexerTables::Keyword& keyword = tables.keywords[slot - 1];
    if (keyword.length != word.size() || keyword.start != start) continue;
    const auto is_same = [&](char byte, std::uint8_t spelled) {
      return static_cast<std::uint8_t>(tables.folds_case ? in_lower_case(byte) : byte) == spelled;
    };
    if (std::equal(word.begin(), word.end(), &tables.spellings[keyword.spelling], is_same))
      return &keyword;
  }
}

}  // namespace takin::runtime::detail
