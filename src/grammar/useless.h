// Removal of the nonterminals and rules that take part in no sentence.
#pragma once

#include <optional>

#include "base/diagnostic.h"
#include "grammar/specification.h"

namespace takin {

// Warns of each one removed, and lists it in `Semantics::removed`. What stays keeps its order,
// which gives Bison's numbers, since Bison numbers useless rules last. Tokens always stay. Fails if
// the language is empty.
[[nodiscard]] std::optional<Specification> remove_useless(Specification specification,
                                                          const Source& source,
                                                          Diagnostics& diagnostics);

// The same in silence, for a grammar that nobody wrote.
[[nodiscard]] std::optional<Specification> without_useless(Specification specification);

// A rule in the form that removed ones are kept in.
[[nodiscard]] Removed::Rule spell_rule(const Grammar& grammar, const Semantics& semantics,
                                       RuleId id);

// The declared tokens that no rule mentions, not even through %prec.
[[nodiscard]] std::vector<SymbolId> unused_tokens(const Grammar& grammar);

}  // namespace takin
