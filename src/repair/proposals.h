// Edits that might end an ambiguity. None is offered before repair/trial.h has tried it.
#pragma once

#include "repair/problems.h"

namespace takin::repair {

// `cells` are the conflicts to end.
[[nodiscard]] std::vector<Fix> propose_fixes(const Subject& subject,
                                             std::span<const lr::Cell> cells,
                                             const ambiguity::Witness& witness);

}  // namespace takin::repair
