#include "emit/cxx_names.h"

#include <fmt/core.h>

#include <array>

#include "grammar/words.h"
#include "support/text.h"

namespace takin::emit {
namespace {

bool is_reserved(const std::string& name) {
  constexpr std::string_view words =
      " alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t"
      " char16_t char32_t class co_await co_return co_yield compl concept const const_cast"
      " consteval constexpr constinit continue decltype default delete do double dynamic_cast else"
      " enum explicit export extern false float for friend goto if inline int long mutable"
      " namespace new noexcept not not_eq nullptr operator or or_eq private protected public"
      " register reinterpret_cast requires return short signed sizeof static static_assert"
      " static_cast struct switch template this thread_local throw true try typedef typeid typename"
      " typeof union unsigned using virtual void volatile wchar_t while xor xor_eq"
      " BUFSIZ DOMAIN EOF FALSE INFINITY NAN NULL OVERFLOW TRUE UNDERFLOW WEOF"
      " errno linux stderr stdin stdout unix ";
  return words.find(' ' + name + ' ') != std::string_view::npos;
}

std::string spell_out(std::string_view literal) {
  constexpr std::string_view marks = "!\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~";
  constexpr std::array<std::string_view, marks.size()> names{
      "bang",      "quote", "hash",     "dollar",  "percent",  "amp",    "apostrophe", "lparen",
      "rparen",    "star",  "plus",     "comma",   "minus",    "dot",    "slash",      "colon",
      "semicolon", "less",  "equal",    "greater", "question", "at",     "lbracket",   "backslash",
      "rbracket",  "caret", "backtick", "lbrace",  "bar",      "rbrace", "tilde"};
  if (literal == "\\n") return "newline";
  if (is_letter(literal[0])) return "kw_" + std::string(literal);
  std::string name;
  for (std::size_t i = 0; i < literal.size(); ++i) {
    const char c = literal[i];
    if (i > 0 && !(is_word_character(c) && is_word_character(literal[i - 1]))) name += '_';
    if (const std::size_t mark = marks.find(c); mark != std::string_view::npos) {
      name += names[mark];
    } else {
      name +=
          is_ascii(c) ? std::string(1, c) : fmt::format("x{:02x}", static_cast<unsigned char>(c));
    }
  }
  return name;
}

}  // namespace

std::string NameClaims::claim(std::string_view name) {
  std::string identifier = name.empty() || is_digit(name[0]) ? "_" : "";
  for (const char c : name) identifier += is_word_character(c) ? c : '_';
  while (is_reserved(identifier) || !taken_.insert(identifier).second) identifier += '_';
  return identifier;
}

IdVector<SymbolId, std::string> enumerators_for(const Grammar& grammar) {
  IdVector<SymbolId, std::string> names(grammar.symbols().size());
  NameClaims claims({});
  names[end_token] = claims.claim("end_of_input");
  // The names that need no change choose first.
  for (const bool takes_plain : {true, false}) {
    for (const SymbolId id : IdRange<SymbolId>(built_in_token_count, names.size())) {
      const Symbol& symbol = grammar[id];
      if (symbol.is_repetition || id == grammar[accept_rule].lhs ||
          is_c_identifier(symbol.name) != takes_plain) {
        continue;
      }
      const bool is_literal = symbol.name.starts_with('\'') || symbol.name.starts_with('"');
      names[id] = claims.claim(is_literal ? spell_out(unquoted_word(symbol.name)) : symbol.name);
    }
  }
  return names;
}

}  // namespace takin::emit
