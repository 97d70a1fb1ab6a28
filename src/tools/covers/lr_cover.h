// SLR(k) and LALR(k) covers of an LR(k) grammar, made of copies of its nonterminals.
//
// After Lee and Park, "Transforming LR(k) Grammars into LALR(k) Grammars". Their coloured grammar
// has a copy for each state of the canonical automaton that expects the nonterminal. The small
// covers start from the copies that the conflicts can tell apart, and merge them for as long as the
// result stays in its class. With one token of lookahead, reference_table.h finds that out much
// sooner, and can also let conflicts stay. docs/covers.md says where this departs from the paper.
#pragma once

#include "analysis/classes/membership.h"
#include "tools/covers/reference_table.h"

namespace takin::covers {

// Each rule has one marker, at its end, and the precedence of its original. Both throw Impossible
// or LimitExceeded. Conflicts can be kept only if k is 1.
[[nodiscard]] Cover to_coloured(const Grammar& grammar, std::size_t k, const Effort& effort,
                                Conflicts conflicts = Conflicts::refuse);
[[nodiscard]] Cover to_lr_cover(const Grammar& grammar, classes::Class target, std::size_t k,
                                const Effort& effort, Conflicts conflicts = Conflicts::refuse);

// "it is not LALR(2): " and the reason, or less than that where precedence leaves it unproved.
[[nodiscard]] std::string outside_class(const classes::Membership& membership, classes::Class kind,
                                        std::size_t k, const classes::Refutation& refutation);

// Throws Impossible unless the grammar is LR(k).
void require_lr(classes::Membership& membership, std::size_t k);

}  // namespace takin::covers
