#include "front/yacc/bison_cursor.h"

#include <fmt/core.h>

#include "base/text.h"
#include "front/lowering/literals.h"

namespace takin::front {

BisonCursor::BisonCursor(Source& source, Draft& draft, Diagnostics& diagnostics)
    : source_(&source),
      draft_(&draft),
      diagnostics_(&diagnostics),
      tokens_(tokenize_bison(source, diagnostics)) {}

const Token& BisonCursor::expect(Kind kind, std::string_view expected) {
  if (!at(kind)) fail(expected);
  return take();
}

void BisonCursor::fail(std::string_view expected) {
  // After a lexical error, an early end is a consequence and no news.
  if (at(Kind::end) && diagnostics_->has_errors()) throw SyntaxError{};
  std::string found = printable(source_->text(peek().span));
  if (at(Kind::end)) found = "the end of the file";
  if (at(Kind::code) || at(Kind::predicate)) found = "{...}";
  if (at(Kind::prologue)) found = "%{...%}";
  if (at(Kind::rule_head)) found = "a rule for " + found;
  if (found.size() == 1) found = '\'' + found + '\'';
  Diagnostic& error =
      diagnostics_->error(peek().span, fmt::format("expected {}, found {}", expected, found));
  if (at(Kind::other)) error.help(fmt::format("a token takes quotes: {}", found));
  throw SyntaxError{};
}

Occurrence BisonCursor::take_symbol() {
  if (!at_symbol() && !at(Kind::rule_head)) fail("a symbol");
  const Token& token = take();
  SymbolTable& symbols = draft_->symbols;
  if (token.kind == Kind::string) return {mention_string(token), token.span};
  if (token.kind == Kind::character) {
    const NameId id = symbols.mention(quote_literal(token.text, '\''), token.span);
    symbols.set_kind(id, SymbolKind::token, token.span);
    symbols[id].text = token.text;
    if (!symbols[id].code) {
      symbols[id].code = {static_cast<unsigned char>(token.text[0]), token.span};
    }
    return {id, token.span};
  }
  if (token.text.find('-') != std::string::npos && symbols.find(token.text) == none<NameId>) {
    warn_not_posix(token.span, "dashes in symbol names");
  }
  return {symbols.mention(token.text, token.span), token.span, token.text};
}

NameId BisonCursor::mention_string(const Token& token) {
  warn_not_posix(token.span, "string literals");
  const NameId id = draft_->symbols.mention(quote_literal(token.text, '"'), token.span);
  draft_->symbols.set_kind(id, SymbolKind::token, token.span);
  if (draft_->symbols[id].text.empty()) draft_->symbols[id].text = token.text;
  return id;
}

void BisonCursor::warn_not_posix(Span span, std::string_view construct) {
  diagnostics_->warn(Warning::yacc, span, fmt::format("POSIX Yacc does not support {}", construct));
}

Code code_of(const Token& token) {
  const std::size_t delimiter = token.kind == Token::Kind::prologue ? 2 : 1;
  return {token.text, Span::between(token.span.begin + delimiter, token.span.end - delimiter)};
}

}  // namespace takin::front
