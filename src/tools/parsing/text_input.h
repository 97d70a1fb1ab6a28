// Input as text, for a grammar that has its own lexer.
#pragma once

#include "runtime/tree.h"
#include "tables/text_tables.h"
#include "tools/parsing/token_input.h"

namespace takin::parsing {

struct ParsedText {
  runtime::Tree tree;
  std::vector<runtime::Diagnostic> diagnostics;
};

// Exactly what `parse` in a generated header gives.
[[nodiscard]] ParsedText parse_text(const TextTables& tables, std::string_view text);

// For the interpreters, which take tokens. Fails if some text is no token.
[[nodiscard]] std::optional<TokenInput> lex_text(const Specification& specification,
                                                 const Source& source, Diagnostics& diagnostics);

}  // namespace takin::parsing
