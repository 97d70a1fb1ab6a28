// Edits that might end an ambiguity by removing a rule, or by precedence. None is offered before
// tools/fixes/trial.h has tried it.
#pragma once

#include "tools/fixes/problems.h"

namespace takin::fixes {

// `cells` are the conflicts to end.
[[nodiscard]] std::vector<Fix> propose_fixes(const Subject& subject,
                                             std::span<const lr::Cell> cells,
                                             const ambiguity::Witness& witness);

}  // namespace takin::fixes
