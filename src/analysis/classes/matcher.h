// Whether symbols can derive a given lookahead, and which tokens can come after it.
//
// A grammar with 500 tokens has millions of strings in FIRST_3, and a conflict is about a handful.
// So nothing here lists them: each string that is asked about gets one pass over the grammar.
#pragma once

#include <map>

#include "base/meter.h"
#include "grammar/strings.h"

namespace takin::classes {

// Bit i stands for the first i tokens of a string.
using Prefixes = std::uint32_t;

template <class Visit>
void for_each_length(Prefixes prefixes, Visit visit) {
  for (; prefixes != 0; prefixes &= prefixes - 1) {
    visit(static_cast<std::size_t>(std::countr_zero(prefixes)));
  }
}

class Matcher {
public:
  Matcher(const Grammar& grammar, Strings& strings, Meter& meter)
      : grammar_(&grammar), strings_(&strings), meter_(&meter) {}

  // Returns the prefixes of `string` that `symbols` derive exactly. Adds to `next` each token t for
  // which they derive something that begins with `string` and t.
  Prefixes match(std::span<const SymbolId> symbols, StringId string, TokenSet& next);

  // Whether `lookahead` can begin `symbols` followed by something that begins with `context`, which
  // lists the suffixes of `lookahead` that can.
  bool begins(std::span<const SymbolId> symbols, const StringSet& context, StringId lookahead);

  // The suffixes of `lookahead`, not empty, that what follows `symbols` has to supply.
  StringSet left_over(std::span<const SymbolId> symbols, StringId lookahead);

private:
  // The answers for each nonterminal alone.
  struct Table {
    IdVector<SymbolId, Prefixes> prefixes;
    IdVector<SymbolId, TokenSet> next;
    const Table* without_first = nullptr;
  };

  const Table& table_for(StringId string);
  Prefixes walk(std::span<const SymbolId> symbols, const Sentence& tokens, const Table& table,
                TokenSet& next) const;

  const Grammar* grammar_;
  Strings* strings_;
  Meter* meter_;
  std::map<StringId, Table> tables_;
};

}  // namespace takin::classes
