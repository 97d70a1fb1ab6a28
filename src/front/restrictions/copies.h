// From a grammar with restrictions to a plain one, which has just the derivations that obey them.
//
// A nonterminal gets a copy for each block of each of its sites (partitions.h), and a rule one for
// each choice of its symbols' copies that breaks no restriction. For the dangling else, that is the
// textbook's cure:
//
//     s: "if" s !"else" | "if" s "else" s | 'x'
//
//     open:   "if" open | "if" closed | "if" closed "else" open
//     closed: "if" closed "else" closed | 'x'
//
// No conflict is added. All items of a state that expect a nonterminal expect copies from one
// partition, and a phrase is in one block. So where the grammar as written reduces by a rule, this
// one reduces by one copy of it at most. Copies made for each restriction on its own would overlap,
// and in `for (!a x ';' | !b x "of")` the parser would have to choose between them too early.
#pragma once

#include <optional>

#include "base/diagnostic.h"
#include "grammar/specification.h"

namespace takin::front {

// Requires a grammar without useless symbols, and gives one. Warns of the alternatives that the
// restrictions leave in no sentence. Fails if they leave no sentence, or take too many rules.
[[nodiscard]] std::optional<Specification> apply_restrictions(Specification specification,
                                                              const Source& source,
                                                              Diagnostics& diagnostics);

}  // namespace takin::front
