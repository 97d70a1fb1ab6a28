// FIRST_k sets, listed in full. They grow like the kth power of the number of tokens, so the tests
// of classes/ do without them; the covers whose symbols stand for such sets cannot.
#pragma once

#include <optional>

#include "base/meter.h"
#include "grammar/strings.h"

namespace takin {

class FirstK {
public:
  FirstK(const Grammar& grammar, std::size_t k, Strings& strings, Meter& meter);

  // Of the symbols after the dot. A string shorter than k is all that they derive.
  const StringSet& of_rest(ItemId item);
  // Of those symbols and then one of `context`.
  StringSet of_rest(ItemId item, const StringSet& context) { return join(of_rest(item), context); }

private:
  StringSet join(const StringSet& heads, const StringSet& tails);
  StringSet of_symbols(std::span<const SymbolId> symbols);

  const Grammar* grammar_;
  std::size_t k_;
  Strings* strings_;
  Meter* meter_;
  IdVector<SymbolId, StringSet> of_symbol_;
  IdVector<ItemId, std::optional<StringSet>> of_item_;
};

}  // namespace takin
