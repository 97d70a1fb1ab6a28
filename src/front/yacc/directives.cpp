#include "front/yacc/directives.h"

#include <algorithm>
#include <array>

namespace takin::front::yacc {

std::span<const Directive> directives() {
  using Form = Directive::Form;
  constexpr int among = Directive::fits_among_rules;
  constexpr int classic = Directive::posix | among;
  static constexpr auto table = std::to_array<Directive>({
      {"%token", Form::token, classic},
      {"%term", Form::token, classic},
      {"%nterm", Form::nonterminal, among},
      {"%type", Form::type, classic},
      {"%left", Form::precedence, classic},
      {"%right", Form::precedence, classic},
      {"%nonassoc", Form::precedence, classic},
      {"%binary", Form::precedence, classic},
      {"%precedence", Form::precedence, among},
      {"%start", Form::start, classic},
      {"%union", Form::union_members, classic},
      {"%destructor", Form::symbol_code, among},
      {"%printer", Form::symbol_code, among},
      {"%code", Form::code, among},
      {"%default-prec", Form::default_precedence, among},
      {"%no-default-prec", Form::default_precedence, among},
      {"%partition", Form::partition, among},
      {"%skip", Form::skip, among},
      {"%mode", Form::mode, among},
      {"%soft", Form::soft, among},
      {"%inline", Form::inlined, among},
      {"%indent", Form::layout, among},
      {"%newline", Form::layout, among},
      {"%brackets", Form::layout, among},
      {"%insert", Form::layout, among},
      {"%define", Form::define},
      {"%expect", Form::expect},
      {"%expect-rr", Form::expect},
      {"%param", Form::parameters, Directive::posix},
      {"%parse-param", Form::parameters, Directive::posix},
      {"%lex-param", Form::parameters, Directive::posix},
      {"%initial-action", Form::initial_action},
      {"%require", Form::require},
      {"%import", Form::import},
      {"%header", Form::header},
      {"%defines", Form::header, 0, "%header"},
      {"%file-prefix", Form::string_option},
      {"%language", Form::string_option},
      {"%output", Form::string_option},
      {"%skeleton", Form::string_option},
      {"%name-prefix", Form::string_option, 0, "%name-prefix", "", "%define api.prefix"},
      {"%debug", Form::flag, 0, "parse.trace"},
      {"%locations", Form::flag, 0, "locations"},
      {"%glr-parser", Form::flag},
      {"%nondeterministic-parser", Form::flag},
      {"%no-lines", Form::flag},
      {"%token-table", Form::flag},
      {"%verbose", Form::flag},
      {"%yacc", Form::flag},
      {"%pure-parser", Form::flag, 0, "api.pure", "", "%define api.pure"},
      {"%error-verbose", Form::flag, 0, "parse.error", "verbose", "%define parse.error verbose"},
      {"%fixed-output-files", Form::flag, 0, "%output", "y.tab.c", "%output \"y.tab.c\""},
  });
  return table;
}

bool follows_pattern(std::string_view spelling) {
  return spelling == "%push" || spelling == "%pop" || spelling == "%until" || spelling == "%join";
}

// Old files write underscores for dashes.
const Directive* find_directive(std::string_view spelling) {
  const auto table = directives();
  const auto found = std::ranges::find_if(table, [&](const Directive& directive) {
    return std::ranges::equal(spelling, directive.name, {},
                              [](char c) { return c == '_' ? '-' : c; });
  });
  return found == table.end() ? nullptr : &*found;
}

const Directive* directive_of(syntax::Node node, const Source& source) {
  if (!node.is(syntax::Kind::declaration) || node.child(syntax::Kind::malformed)) return nullptr;
  return find_directive(source.text(node.first().span()));
}

std::uint32_t end_of_declarations(const syntax::Tree& tree) {
  return tree.root().child(syntax::Kind::separator).value().span().begin;
}

}  // namespace takin::front::yacc
