// The tokens of a .y file, and what their texts mean.
#pragma once

#include <string>

#include "base/diagnostic.h"
#include "front/syntax/builder.h"

namespace takin::front::yacc {

// Rules need no semicolon, so a name before a colon is marked as first, and so is the '(' of an
// unrestricted left side. Records the file's #line directives in `source`.
[[nodiscard]] syntax::Tokens tokenize(Source& source, Diagnostics& diagnostics);

// The text of a token without its delimiters, and with the escapes of a literal undone.
[[nodiscard]] std::string value_of(syntax::Node token, const Source& source);
[[nodiscard]] int number_of(syntax::Node integer, const Source& source);
// What is between the delimiters of a tag, code, a predicate, a prologue or a pattern.
[[nodiscard]] Span inside_of(syntax::Node token, const Source& source);

// The name of the symbol that a name, character or string stands for. The same literal with other
// escapes has the same name.
[[nodiscard]] std::string symbol_name_of(syntax::Node token, const Source& source);

}  // namespace takin::front::yacc
