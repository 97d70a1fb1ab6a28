#include "front/bnf/lexer.h"

#include "base/text.h"
#include "front/syntax/typography.h"

namespace takin::front::bnf {
namespace {

using syntax::Kind;

syntax::Token read_token(std::string_view text, std::size_t offset, Diagnostics& diagnostics) {
  const std::string_view rest = text.substr(offset);
  const auto span = [&](std::size_t length) { return Span::between(offset, offset + length); };
  if (const std::size_t length = arrow_length(rest)) return {Kind::colon, span(length)};
  if (const std::size_t length = bar_length(rest)) return {Kind::bar, span(length)};
  if (const std::size_t length = epsilon_length(rest)) return {Kind::epsilon, span(length)};
  if (rest.starts_with('%')) {
    const std::string_view name(rest.begin(),
                                std::find_if_not(rest.begin() + 1, rest.end(), is_word_character));
    return {name == "%empty" ? Kind::epsilon : Kind::directive, span(name.size())};
  }
  if (const std::optional<Literal> literal = read_textbook_literal(text, offset, diagnostics)) {
    return {literal->value.empty() ? Kind::epsilon : Kind::string, literal->span};
  }
  if (const TextbookName name = textbook_name(rest); name.length > 0) {
    return {name.is_angled ? Kind::angled_name : Kind::name, span(name.length)};
  }
  return {Kind::other, span(character_at(rest, 0).size())};
}

}  // namespace

syntax::Tokens tokenize(std::string_view text, Diagnostics& diagnostics) {
  syntax::Tokens tokens;
  bool starts_line = true;
  std::size_t at = 0;
  while (at < text.size() && !diagnostics.overflowing()) {
    const std::size_t begin = at;
    const std::string_view rest = text.substr(at);
    starts_line = starts_line || line_end_length(rest) > 0;
    if (const std::size_t space = space_length(rest)) {
      tokens.add({Kind::space, Span::between(begin, at += space)});
    } else if (const std::size_t mark = starts_line ? list_mark_length(rest) : 0) {
      at += mark;
    } else if (rest[0] == '#') {
      while (at < text.size() && line_end_length(text.substr(at)) == 0) ++at;
      tokens.add({Kind::comment, Span::between(begin, at)});
    } else {
      syntax::Token token = read_token(text, at, diagnostics);
      token.is_first = std::exchange(starts_line, false);
      tokens.add(token);
      at = token.span.end;
    }
  }
  tokens.add({Kind::end, Span::between(at, at), true});
  return tokens;
}

std::string value_of(syntax::Node token, const Source& source) {
  const std::string_view text = source.text(token.span());
  Diagnostics reported;
  if (const std::optional<Literal> literal = read_textbook_literal(text, 0, reported)) {
    return literal->value;
  }
  return textbook_name(text).text;
}

}  // namespace takin::front::bnf
