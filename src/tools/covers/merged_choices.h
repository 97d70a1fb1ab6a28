// One choice for all that do the same. The table gives each nonterminal a goal for every state that
// expects it, and a reader wants one.
#pragma once

#include "tools/covers/table_prediction.h"

namespace takin::covers {

// Merges equal choices, as in the minimisation of a DFA. A choice that only some tokens come to
// also gives way to any that agrees with it on those.
[[nodiscard]] Choices merge_choices(Choices choices, std::size_t token_count, Meter& meter);

}  // namespace takin::covers
