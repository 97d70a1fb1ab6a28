// From alternatives with EBNF to plain rules, without adding a conflict.
//
// A nonterminal for `x?` would make the parser decide that x is absent before it has seen what
// follows. So nothing may be reduced before the alternative ends. One way is to multiply it out:
//
//     s: a? b? c          s: a b c | a c | b c | c
//
// But each option doubles those rules. The other way is a chain of hidden right-linear
// nonterminals, the tails, each of which stands for the rest of the alternative from some point on:
//
//     s: s…1              s…1: a s…2 | s…2              s…2: b s…3 | s…3              s…3: c
//
// The parser shifts the same symbols as before. Where it would have reduced the whole, it reduces
// the tails, from the innermost out, on the same lookahead. So one form is LR(k) if the other is.
// The tails pop their symbols before the action runs, and so the parser holds the values in slots.
//
// Rule numbers are an interface, so a grammar is multiplied out wherever that stays within the
// limits in expansion.cpp. In a grammar that goes past them, all but the small alternatives are
// chained.
#pragma once

#include "front/lowering/draft.h"

namespace takin::front {

// Replaces each such rule of the draft by its expansion. Returns false if one was too large.
[[nodiscard]] bool expand_ebnf(Draft& draft, Diagnostics& diagnostics);

}  // namespace takin::front
