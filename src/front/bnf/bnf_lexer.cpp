#include "front/bnf/bnf_lexer.h"

#include "base/text.h"
#include "front/lowering/limits.h"
#include "front/lowering/typography.h"

namespace takin::front {
namespace {

Word read_word(std::string_view text, std::size_t offset, Diagnostics& diagnostics) {
  using Kind = Word::Kind;
  const std::string_view rest = text.substr(offset);
  const auto span = [&](std::size_t length) { return Span::between(offset, offset + length); };
  if (const std::size_t length = arrow_length(rest)) return {Kind::arrow, span(length)};
  if (const std::size_t length = bar_length(rest)) return {Kind::bar, span(length)};
  if (const std::size_t length = epsilon_length(rest)) return {Kind::empty, span(length)};
  if (rest.starts_with('%')) {
    const std::string name(rest.begin(),
                           std::find_if_not(rest.begin() + 1, rest.end(), is_word_character));
    return {name == "%empty" ? Kind::empty : Kind::directive, span(name.size()), name};
  }
  if (std::optional<Literal> literal = read_textbook_literal(text, offset, diagnostics)) {
    return {literal->value.empty() ? Kind::empty : Kind::literal, literal->span,
            std::move(literal->value)};
  }
  if (TextbookName name = textbook_name(rest); name.length > 0) {
    return {Kind::name, span(name.length), std::move(name.text), name.is_angled};
  }
  const std::string_view character = character_at(rest, 0);
  return {Kind::other, span(character.size()), std::string(character)};
}

}  // namespace

std::vector<Line> tokenize_bnf(std::string_view text, Diagnostics& diagnostics) {
  std::vector<Line> lines(1);
  std::size_t word_count = 0;
  for (std::size_t at = 0; at < text.size() && !diagnostics.overflowing();) {
    const std::string_view rest = text.substr(at);
    if (line_end_length(rest) > 0 && !lines.back().empty()) lines.emplace_back();
    if (const std::size_t length =
            space_length(rest) + (lines.back().empty() ? list_mark_length(rest) : 0)) {
      at += length;
    } else if (rest[0] == '#') {
      while (at < text.size() && line_end_length(text.substr(at)) == 0) ++at;
    } else {
      at = lines.back().emplace_back(read_word(text, at, diagnostics)).span.end;
      word_limit.check(++word_count);
    }
  }
  if (lines.back().empty()) lines.pop_back();
  return lines;
}

}  // namespace takin::front
