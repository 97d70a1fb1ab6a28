#include "backend/code/cxx_names.h"

#include <fmt/core.h>

#include <array>

#include "backend/code/reserved_names.h"
#include "base/text.h"
#include "grammar/words.h"

namespace takin::backend {
namespace {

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
      const std::string& name = symbol.stem.empty() ? symbol.name : symbol.stem;
      if (symbol.is_hidden || id == grammar[accept_rule].lhs || grammar.original(id) != id ||
          is_c_identifier(name) != takes_plain) {
        continue;
      }
      const bool is_literal = name.starts_with('\'') || name.starts_with('"');
      names[id] = claims.claim(is_literal ? spell_out(unquoted_word(name)) : name);
    }
  }
  // Only there can a tree have one.
  if (!grammar.is_context_free() && grammar.is_written(error_token))
    names[error_token] = claims.claim("error");
  return names;
}

std::vector<std::string> functions_for_starts(const Grammar& grammar, const std::string& prefix) {
  std::vector<std::string> names;
  std::set<std::string> taken;
  for (const SymbolId start : grammar.starts()) {
    std::string name = NameClaims({}).claim(prefix + grammar[start].name);
    while (taken.contains(name) || taken.contains(name + "_t")) name += '_';
    taken.insert({name, name + "_t"});
    names.push_back(std::move(name));
  }
  return names;
}

}  // namespace takin::backend
