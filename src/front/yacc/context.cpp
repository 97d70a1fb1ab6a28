#include "front/yacc/context.h"

#include <fmt/core.h>

#include "front/yacc/templates.h"

namespace takin::front::yacc {

Occurrence Context::mention(syntax::Node token) const {
  SymbolTable& symbols = draft.symbols;
  const Span span = token.span();
  if (token.is(syntax::Kind::instance)) {
    return {symbols.mention(spell_as_argument(token, nullptr, *this), span), span,
            value(token.first())};
  }
  std::string name = symbol_name_of(token, source);
  if (name == same_line_name)
    symbols.set_kind(symbols.mention(name, span), SymbolKind::token, span);
  if (token.is(syntax::Kind::name)) {
    if (name.find('-') != std::string::npos && symbols.find(name) == none<NameId>) {
      warn_not_posix(span, "dashes in symbol names");
    }
    return {symbols.mention(name, span), span, std::move(name)};
  }
  const bool is_character = token.is(syntax::Kind::character);
  if (!is_character) warn_not_posix(span, "string literals");
  const NameId id = symbols.mention(name, span);
  symbols.set_kind(id, SymbolKind::token, span);
  SymbolEntry& entry = symbols[id];
  if (is_character || entry.text.empty()) entry.text = value(token);
  if (const std::string_view written = text(token); !is_character && entry.written_string.empty()) {
    // It may stand in _( ).
    const std::size_t open = written.find('"');
    entry.written_string = written.substr(open, written.rfind('"') + 1 - open);
  }
  if (is_character && !entry.code) entry.code = {static_cast<unsigned char>(entry.text[0]), span};
  return {id, span};
}

void Context::read_expectation(syntax::Node node, ExpectedConflicts& expected) const {
  (text(node.first()) == "%expect" ? expected.shift_reduce : expected.reduce_reduce) =
      number(node.last());
  expected.span = node.span();
}

void Context::warn_not_posix(Span span, std::string_view construct) const {
  diagnostics.warn(Warning::yacc, span, fmt::format("POSIX Yacc does not support {}", construct));
}

}  // namespace takin::front::yacc
