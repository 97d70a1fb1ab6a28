// Edits that might end an ambiguity. None is offered before tools/fixes/trial.h has tried it.
#pragma once

#include "tools/fixes/problems.h"

namespace takin::fixes {

// Whether the grammar asks for all its readings to be followed: by %glr-parser or its skeletons,
// or by %dprec, %merge or a predicate, which choose among them. Every fix takes a reading away, so
// such a grammar gets none.
[[nodiscard]] bool asks_for_forks(const Semantics& semantics, const Source& source);

// `cells` are the conflicts to end.
[[nodiscard]] std::vector<Fix> propose_fixes(const Subject& subject,
                                             std::span<const lr::Cell> cells,
                                             const ambiguity::Witness& witness);

}  // namespace takin::fixes
