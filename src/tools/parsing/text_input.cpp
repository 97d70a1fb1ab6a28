#include "tools/parsing/text_input.h"

#include "runtime/parse.h"

namespace takin::parsing {

ParsedText parse_text(const TextTables& tables, std::string_view text) {
  runtime::Result result = runtime::detail::parse(tables.view(), text);
  return {std::move(result.tree), std::move(result.diagnostics)};
}

std::optional<TokenInput> lex_text(const Specification& specification, const Source& source,
                                   Diagnostics& diagnostics) {
  const TextTables tables(specification);
  const TextTables::Tables view = tables.view();
  runtime::detail::Arena tokens;
  const runtime::detail::Lexer lexer(view, source.text(), tokens);
  for (const auto& error : lexer.errors) {
    diagnostics.error({error.span.begin, error.span.end}, error.message);
  }
  if (!lexer.errors.empty()) return std::nullopt;
  TokenInput input;
  for (std::uint32_t i = 0; i < tokens.size(); ++i) {
    if (i + 1 < tokens.size()) input.tokens.push_back(SymbolId{tokens[i].symbol});
    input.spans.push_back({tokens[i].begin, tokens[i].end});
  }
  return input;
}

}  // namespace takin::parsing
