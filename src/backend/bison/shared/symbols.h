// What a parser knows of the grammar's symbols and rules: names, messages, printers, destructors.
#pragma once

#include "backend/bison/shared/job.h"
#include "base/interner.h"

namespace takin::backend {

// The enumerator for a token. Empty if it has none.
[[nodiscard]] std::string token_name(const Job& job, SymbolId token);

// The cases of a switch on a token's kind, with the token at `yyvaluep` and `yylocationp`.
[[nodiscard]] std::string token_destructors(const Job& job);

void fill_symbols(const Job& job, Holes& holes);

// The sets of tokens that error messages list. token_lists.c.mustache reads them.
class TokenLists {
public:
  // Returns where the set starts.
  std::uint32_t add(std::span<const SymbolId> tokens);
  void fill(Holes& holes) const;

private:
  enum class ListId : std::uint32_t {};

  Interner<ListId, SymbolId> lists_;
  IdVector<ListId, std::uint32_t> starts_;
  std::vector<std::uint32_t> words_;
};

}  // namespace takin::backend
