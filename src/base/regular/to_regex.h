// From a machine back to a regular expression, by eliminating states.
#pragma once

#include <optional>

#include "base/id_set.h"
#include "base/regular/dfa.h"

namespace takin::regular {

// The strings that lead from `start` to one of `finals`. Nothing if there are none, or if the
// expression would have more than `most_terms` terms.
[[nodiscard]] std::optional<Regex> to_regex(const Dfa& dfa, StateId start,
                                            const IdSet<StateId>& finals, std::size_t most_terms);

}  // namespace takin::regular
