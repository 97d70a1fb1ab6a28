// The tokens of a .bnf file.
#pragma once

#include <string>

#include "base/diagnostic.h"
#include "front/syntax/builder.h"

namespace takin::front::bnf {

// Marks the first token of each line, and the end.
[[nodiscard]] syntax::Tokens tokenize(std::string_view text, Diagnostics& diagnostics);

constexpr bool is_name(syntax::Kind kind) {
  return kind == syntax::Kind::name || kind == syntax::Kind::angled_name;
}
constexpr bool is_symbol(syntax::Kind kind) {
  return is_name(kind) || kind == syntax::Kind::string;
}

// What a symbol spells, without quotes or angle brackets.
[[nodiscard]] std::string value_of(syntax::Node token, const Source& source);

}  // namespace takin::front::bnf
