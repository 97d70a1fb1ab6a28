// An unrestricted grammar that needs one token of lookahead, from an LALR(k) grammar.
//
// After Harris, section 4. A rule A -> α that needs p tokens becomes A u -> α u for each u of p - 1
// tokens that can follow A, so the parser shifts its lookahead, decides, and pushes it back. A new
// nonterminal that derives nothing stands for the end of input. Conflicts can remain.
#pragma once

#include <optional>

#include "base/budget.h"
#include "tools/covers/cover.h"

namespace takin::covers {

// Without a `k`, the least that works is taken. Throws Impossible or LimitExceeded.
[[nodiscard]] Cover to_unrestricted(const Grammar& grammar, std::optional<std::size_t> k,
                                    const Effort& effort);

}  // namespace takin::covers
