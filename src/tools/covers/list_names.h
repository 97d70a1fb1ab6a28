// Names for the repetitions of EBNF, where they have to be identifiers.
#pragma once

#include "grammar/grammar.h"

namespace takin::covers {

// The same symbols and rules, with `(',' item)+` as the plain nonterminal `item_list`.
[[nodiscard]] Grammar with_named_lists(const Grammar& grammar);

}  // namespace takin::covers
