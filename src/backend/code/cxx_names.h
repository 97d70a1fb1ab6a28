// C++ identifiers for the things that a grammar names.
#pragma once

#include <set>

#include "grammar/grammar.h"

namespace takin::backend {

class NameClaims {
public:
  explicit NameClaims(std::set<std::string> taken) : taken_(std::move(taken)) {}

  // As near to `name` as C++ allows. A keyword, a standard macro or a name that is taken gets an
  // underscore at its end.
  std::string claim(std::string_view name);

private:
  std::set<std::string> taken_;
};

// A named symbol keeps its name. "let" is kw_let, and "<=" is less_equal. Empty for the symbols
// that are in no tree.
[[nodiscard]] IdVector<SymbolId, std::string> enumerators_for(const Grammar& grammar);

// For each start symbol, `prefix` and its name. Each of these is free with "_t" after it, too.
[[nodiscard]] std::vector<std::string> functions_for_starts(const Grammar& grammar,
                                                            const std::string& prefix);

}  // namespace takin::backend
