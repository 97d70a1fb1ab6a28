#include "front/syntax/typography.h"

#include <fmt/core.h>

#include "base/text.h"
#include "grammar/lexer/characters.h"

// Slides keep the signs of the Symbol and Wingdings fonts at U+F0xx, in the area for private use.

namespace takin::front {
namespace {

using Marks = std::initializer_list<std::string_view>;

std::size_t mark_length(std::string_view text, Marks marks) {
  for (const std::string_view mark : marks) {
    if (text.starts_with(mark)) return mark.size();
  }
  return 0;
}

std::size_t single_prime_length(std::string_view text) {
  return mark_length(text, {"'", "′", "’", "ʹ", "ʼ", "´", "\uf0a2"});
}

// Letters of any script, but not the punctuation, arrows and spaces that word processors insert.
std::size_t name_character_length(std::string_view text) {
  if (text.empty() || single_prime_length(text) > 0) return 0;
  const std::string_view character = character_at(text, 0);
  if (character.size() == 1) return is_word_character(character[0]) ? 1 : 0;
  const char32_t code = lexer::code_point(character);
  const auto is_in = [&](char32_t first, char32_t last) { return first <= code && code <= last; };
  const bool is_sign = code < U'À' || code == U'×' || code == U'÷' || code == U'｜' ||
                       (is_in(0x2000, 0x303f) && !is_in(U'⁰', U'ₜ')) || is_in(0xe000, 0xf8ff) ||
                       code == 0xfeff;
  return is_sign ? 0 : character.size();
}

TextbookName plain_name(std::string_view text) {
  TextbookName name;
  while (const std::size_t length = name_character_length(text.substr(name.length))) {
    name.length += length;
  }
  name.text = text.substr(0, name.length);
  while (name.length > 0) {
    const std::size_t single = single_prime_length(text.substr(name.length));
    const std::size_t twofold = mark_length(text.substr(name.length), {"″"});
    if (single + twofold == 0) break;
    name.text += single > 0 ? "'" : "''";
    name.length += single + twofold;
  }
  return name;
}

// Of the spaces and hyphens between two words.
std::size_t joint_length(std::string_view text) {
  std::string_view rest = text;
  while (line_end_length(rest) == 0) {
    const std::size_t length = space_length(rest) + mark_length(rest, {"-", "‐", "‑", "–"});
    if (length == 0) break;
    rest.remove_prefix(length);
  }
  return text.size() - rest.size();
}

// `at` is just past the opening bracket.
TextbookName angled_name(std::string_view text, std::size_t at) {
  std::string words;
  while (true) {
    at += joint_length(text.substr(at));
    if (const std::size_t closer =
            mark_length(text.substr(at), {">", "⟩", "\u232a", "\u3009", "›"})) {
      return words.empty() ? TextbookName() : TextbookName{words, at + closer, true};
    }
    const TextbookName word = plain_name(text.substr(at));
    if (word.length == 0) return {};
    words += (words.empty() ? "" : "_") + word.text;
    at += word.length;
  }
}

}  // namespace

std::size_t line_end_length(std::string_view text) {
  // A slide breaks a line with a vertical tab.
  return mark_length(text, {"\n", "\r", "\v", "\u2028", "\u2029"});
}

std::size_t space_length(std::string_view text) {
  if (text.empty()) return 0;
  const std::string_view character = character_at(text, 0);
  if (character.size() == 1) return is_space(character[0]) ? 1 : 0;
  if (character >= "\u2000" && character <= "\u200b") return character.size();
  return mark_length(text, {"\u00a0", "\u2028", "\u2029", "\u202f", "\u205f", "\u2060", "\u3000",
                            "\ufeff", "\uf020"});
}

std::size_t arrow_length(std::string_view text) {
  return mark_length(text, {"->", "-->", "–>", "—>", "−>", "−→", "::=", "∷=", "⩴", "→", "⟶", "⇒",
                            "⟹", "➔", "➝", "➞", "🡪", "\uf0ae", "\uf0e0"});
}

std::size_t bar_length(std::string_view text) {
  return mark_length(text, {"|", "∣", "│", "｜", "¦", "\uf07c"});
}

std::size_t list_mark_length(std::string_view text) {
  const std::size_t first_digit = mark_length(text, {"("});
  std::size_t at = first_digit;
  while (at < text.size() && is_digit(text[at])) ++at;
  if (at == first_digit) return mark_length(text, {"•", "◦", "▪", "\uf0a7", "\uf0b7"});
  return mark_length(text.substr(at), {")", "."}) > 0 ? at + 1 : 0;
}

std::size_t epsilon_length(std::string_view text) {
  const std::size_t length =
      mark_length(text, {"ε", "ϵ", "ɛ", "𝜀", "𝜖", "λ", "𝜆", "\uf065", "\uf06c"});
  return length > 0 && plain_name(text).length <= length ? length : 0;
}

TextbookName textbook_name(std::string_view text) {
  const std::size_t opener = mark_length(text, {"<", "⟨", "\u2329", "\u3008", "‹"});
  if (opener == 0) return plain_name(text);
  // In `a < b > c`, the brackets are more likely tokens that lack their quotes.
  return text.starts_with("< ") ? TextbookName() : angled_name(text, opener);
}

std::optional<Literal> read_textbook_literal(std::string_view text, std::size_t offset,
                                             Diagnostics& diagnostics) {
  if (text[offset] == '\'' || text[offset] == '"') return read_literal(text, offset, diagnostics);
  const std::size_t single = mark_length(text.substr(offset), {"‘", "’", "‚"});
  const std::size_t begin = offset + single + mark_length(text.substr(offset), {"“", "”", "„"});
  if (begin == offset) return std::nullopt;
  std::size_t at = begin;
  for (; at < text.size() && line_end_length(text.substr(at)) == 0; ++at) {
    // Automatic quotes often face the wrong way.
    const std::size_t closer = single > 0 ? mark_length(text.substr(at), {"’", "‘"})
                                          : mark_length(text.substr(at), {"”", "“"});
    if (closer == 0) continue;
    return Literal{std::string(text.substr(begin, at - begin)), Span::between(offset, at + closer),
                   true};
  }
  diagnostics.error(Span::between(offset, at),
                    fmt::format("missing {} at end of line", single > 0 ? "’" : "”"));
  return Literal{std::string(text.substr(begin, at - begin)), Span::between(offset, at), false};
}

}  // namespace takin::front
