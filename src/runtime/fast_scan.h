// The pieces that a generated scanner is made of. None of them reads outside the text.
#pragma once

#include <array>
#include <cstring>

#include "runtime/keywords.h"
#include "runtime/records.h"
#include "runtime/tokens.h"

namespace takin::runtime::detail {

// What a scanner finds. It is a token if its symbol is below `contested`.
struct Lexeme {
  // Added to a symbol that wins only if it can come next.
  static constexpr std::uint32_t contested = 1U << 16;
  // For the runtime's lexer to read again. The scanner has read up to `end`.
  static constexpr std::uint32_t unusual = nothing;

  // Two words, so that it is returned in registers.
  std::uint32_t symbol;
  std::uint32_t begin;
  std::size_t end;

  static Lexeme of(const Token& token) { return {token.symbol, token.span.begin, token.span.end}; }
  [[nodiscard]] Token token() const { return {symbol, false, {begin, narrow(end)}}; }
};

// The symbol of a Lexeme for a match of this pattern. A scanner passes over plain skips itself.
constexpr std::uint32_t lexeme_symbol(const LexerTables::Pattern& pattern) {
  if (pattern.token == nothing || pattern.pushes != nothing || pattern.pops != 0 ||
      pattern.closing != nothing) {
    return Lexeme::unusual;
  }
  return pattern.token + (pattern.is_contested != 0 ? Lexeme::contested : 0);
}

// The compilers' own vectors become SSE2 or NEON. Only the step from lanes to bits differs.
#if !defined(TAKIN_NO_VECTORS) && defined(__GNUC__) && \
    __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ &&       \
    (defined(__SSE2__) || (defined(__ARM_NEON) && (defined(__clang__) || __GNUC__ >= 9)))
#define TAKIN_VECTORS
using Lanes [[gnu::vector_size(16)]] = std::uint8_t;
using Truths [[gnu::vector_size(16)]] = char;

// Four bits for each lane, by NEON's narrowing shift.
TAKIN_INLINE std::uint64_t nibbles_of(Truths truths) {
  using Pairs [[gnu::vector_size(16)]] = std::uint16_t;
  using Half [[gnu::vector_size(8)]] = std::uint8_t;
  return reinterpret_cast<std::uint64_t>(
      __builtin_convertvector(reinterpret_cast<Pairs>(truths) >> 4, Half));
}

#ifdef __SSE2__
inline constexpr int bits_per_lane = 1;
TAKIN_INLINE std::uint64_t bits_of(Truths truths) {
  return static_cast<std::uint32_t>(__builtin_ia32_pmovmskb128(truths));
}
#else
inline constexpr int bits_per_lane = 4;
TAKIN_INLINE std::uint64_t bits_of(Truths truths) {
  return nibbles_of(truths);
}
#endif
#endif

// The bytes from `first` to `last`, which may be round the end.
template <std::uint8_t first, std::uint8_t last = first>
struct Bytes {
  static constexpr auto width = static_cast<std::uint8_t>(last - first);

  TAKIN_INLINE static bool has(char byte) {
    return static_cast<std::uint8_t>(byte - first) <= width;
  }
#ifdef TAKIN_VECTORS
  TAKIN_INLINE static Truths has(Lanes lanes) {
    if constexpr (width == 0) return reinterpret_cast<Truths>(lanes == first);
    // SSE2 compares only with a sign.
    using Signed [[gnu::vector_size(16)]] = std::int8_t;
    const auto moved = reinterpret_cast<Signed>(lanes + static_cast<std::uint8_t>(128 - first));
    return reinterpret_cast<Truths>(moved < static_cast<std::int8_t>(width - 127));
  }
#endif
};

// Passes over the bytes that are in some of the ranges, or else over those that are in none.
template <bool are_in, class... Ranges>
TAKIN_INLINE std::size_t pass_over(std::string_view text, std::size_t at) {
#ifdef TAKIN_VECTORS
  for (Lanes lanes; TAKIN_LIKELY(at + sizeof lanes <= text.size()); at += sizeof lanes) {
    std::memcpy(&lanes, text.data() + at, sizeof lanes);
    const std::uint64_t found = bits_of((Ranges::has(lanes) | ...));
    const std::uint64_t stops = are_in ? found ^ (UINT64_MAX >> (64 - 16 * bits_per_lane)) : found;
    if (TAKIN_LIKELY(stops != 0))
      return at + static_cast<unsigned>(__builtin_ctzll(stops)) / bits_per_lane;
  }
#endif
  while (at != text.size() && (Ranges::has(text[at]) || ...) == are_in) ++at;
  return at;
}

// For runs that are often empty, such as the rest of a number. A processor guesses the outcome of a
// branch, but must wait for that of a vector.
template <bool are_in, class... Ranges>
TAKIN_INLINE std::size_t pass_over_any(std::string_view text, std::size_t at) {
  const bool is_empty = at == text.size() || (Ranges::has(text[at]) || ...) != are_in;
  return is_empty ? at : pass_over<are_in, Ranges...>(text, at + 1);
}

// Most tokens have no blank before them, or one space.
template <class... Ranges>
TAKIN_INLINE std::size_t pass_over_blanks(std::string_view text, std::size_t at) {
  if (at == text.size() || text[at] > ' ') return at;
  if (text[at] == ' ' && (++at == text.size() || text[at] > ' ')) return at;
  if (!(Ranges::has(text[at]) || ...)) return at;
  // An indentation of spaces takes one comparison, and the next token waits for no more.
  at = pass_over<true, Bytes<' '>>(text, at + 1);
  return TAKIN_LIKELY(at == text.size() || text[at] > ' ') ? at
                                                           : pass_over<true, Ranges...>(text, at);
}

// The same where line ends count. They are in none of the ranges.
template <class... Ranges>
TAKIN_INLINE std::size_t pass_over_lines(std::string_view text, std::size_t at,
                                         std::uint32_t& line_start) {
  if (at == text.size() || text[at] > ' ') return at;
  if (text[at] == ' ' && (++at == text.size() || text[at] > ' ')) return at;
  do {
    if (text[at] == '\n') {
      line_start = narrow(at + 1);
    } else if (!(Ranges::has(text[at]) || ...)) {
      break;
    }
    at = pass_over<true, Bytes<' '>>(text, at + 1);
  } while (at != text.size() && text[at] <= ' ');
  return at;
}

// Moves past a closing text. `Stops` has its last byte, and any that cannot come before it.
template <class... Stops>
TAKIN_INLINE bool pass_until(std::string_view text, std::size_t& at, std::string_view closing) {
  const std::size_t earliest = at + closing.size();
  while ((at = pass_over<false, Stops...>(text, at)) != text.size() && text[at] == closing.back()) {
    if (++at >= earliest &&
        std::memcmp(text.data() + at - closing.size(), closing.data(), closing.size()) == 0)
      return true;
  }
  return false;
}

// 1 if the condition of an ending holds at `at`, and 0 if not. More if that takes long to tell.
TAKIN_INLINE std::uint32_t test_soon(const LexerTables& tables, std::uint32_t condition,
                                     std::string_view text, std::size_t at) {
  constexpr std::size_t most_bytes = 8;
  for (std::size_t i = at; i < at + most_bytes && condition > LexerTables::Ending::always; ++i) {
    if (i == text.size()) return tables.conditions.outputs[condition];
    condition = tables.after(tables.conditions, condition, text[i]);
  }
  return condition;
}

// The symbol of a word's Lexeme: that of its keyword, or else `plain`.
TAKIN_NOINLINE std::uint32_t word_symbol(const LexerTables& tables, std::uint32_t mode,
                                         std::string_view word, std::uint32_t plain) {
  const LexerTables::Keyword* const keyword = find_keyword(tables, tables.starts[mode], word);
  return keyword == nullptr ? plain : lexeme_symbol(tables.patterns[keyword->pattern - 1]);
}

// Up to 16 bytes, and zeros after them. As a key, it finds a keyword without a branch.
struct ShortWord {
  static constexpr std::size_t most_bytes = 16;
  static constexpr std::array<char, 2 * most_bytes> masks{
      '\xff', '\xff', '\xff', '\xff', '\xff', '\xff', '\xff', '\xff',
      '\xff', '\xff', '\xff', '\xff', '\xff', '\xff', '\xff', '\xff'};

  std::uint64_t low;
  std::uint64_t high;

  // All the `most_bytes` must be there to read.
  TAKIN_INLINE static ShortWord at(const char* begin, std::size_t length) {
    const char* const mask = &masks[most_bytes - std::min(length, most_bytes)];
    return {load(begin) & load(mask), load(begin + 8) & load(mask + 8)};
  }

  [[nodiscard]] std::uint64_t hash(std::uint64_t factor, int bits) const {
    return (low + high) * factor >> (64 - bits);
  }

  // The first byte is the lowest, on any machine.
  TAKIN_INLINE static std::uint64_t load(const char* bytes) {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes, sizeof word);
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
  }
};

struct ShortKeyword {
  ShortWord word;
  std::uint32_t symbol;

  [[nodiscard]] TAKIN_INLINE std::uint32_t symbol_for(ShortWord found, std::uint32_t plain) const {
    const bool is_same = ((found.low ^ word.low) | (found.high ^ word.high)) == 0;
    return plain ^ ((plain ^ symbol) & (0U - static_cast<std::uint32_t>(is_same)));
  }
};

}  // namespace takin::runtime::detail
