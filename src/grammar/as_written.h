// Rules in messages, in the form that their author knows.
#pragma once

#include <string>

#include "grammar/specification.h"

namespace takin {

// The symbol itself, but for a tail, the left side of its alternative.
[[nodiscard]] SymbolId written_symbol(const Grammar& grammar, SymbolId symbol);

// As show_rule, but a rule from EBNF shows its alternative, and then which part of it is meant:
// "s: 'a'? 'b' (here: 'b')".
[[nodiscard]] std::string show_as_written(const Specification& specification, const Source& source,
                                          RuleId id);

}  // namespace takin
