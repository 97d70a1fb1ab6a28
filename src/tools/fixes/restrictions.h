// Restrictions that take one reading away: "is not followed by" on a rule that is reduced in the
// conflict, or "does not start with" on the alternative at which the two parses part.
#pragma once

#include "tools/fixes/problems.h"

namespace takin::fixes {

// Those that keep yacc's default come first. The problem is an ambiguity in a .y file.
[[nodiscard]] std::vector<Fix> propose_restrictions(const Subject& subject, const Problem& problem);

}  // namespace takin::fixes
