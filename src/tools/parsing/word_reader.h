// Input as the names of tokens, separated by white space.
#pragma once

#include <tsl/robin_map.h>

#include "base/diagnostic.h"
#include "grammar/grammar.h"
#include "runtime/tokens.h"

namespace takin::parsing {

// A token goes by its word, and also by its name or alias, quoted or not, where that is no other
// token's word. Any other word is reported, and passed over.
class WordReader final : public runtime::detail::TokenSource {
public:
  WordReader(const Grammar& grammar, std::string_view text, Diagnostics& diagnostics,
             bool takes_nonterminals = false);

  runtime::detail::Token next(runtime::detail::ParserContext& parser) override;

private:
  void report(Span word);

  std::string_view text_;
  Diagnostics& diagnostics_;
  std::vector<std::string_view> words_;
  std::vector<std::string> unquoted_aliases_;
  tsl::robin_map<std::string_view, SymbolId> tokens_;
  tsl::robin_map<std::string_view, SymbolId> nonterminals_;
  bool takes_nonterminals_;
  std::uint32_t end_ = 0;  // Of the last word.
};

}  // namespace takin::parsing
