// Witnesses from trying every short input in turn.
//
// A search that starts at one cell drowns when nearly every state has conflicts, as with empty
// rules before left recursion. Such grammars have ambiguous sentences of a few tokens.
#pragma once

#include "analysis/ambiguity/witness.h"

namespace takin::ambiguity {

// For each cell, a witness if one turned up. Each token of each input is a step.
[[nodiscard]] std::vector<std::optional<Witness>> try_short_sentences(
    const Contexts& contexts, std::span<const lr::Cell> cells, Budget budget);

}  // namespace takin::ambiguity
