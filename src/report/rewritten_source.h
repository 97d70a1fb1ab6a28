// A cover as the user's own .y file, edited: the code, the comments and the layout stay.
#pragma once

#include "grammar/specification.h"
#include "support/diagnostic.h"
#include "transform/cover.h"

namespace takin::report {

// Each rule of the cover is a copy of the rule that its one marker names, perhaps with context
// added, or else comes first and has no marker. Warns of actions that do not bear copying.
// Throws transform::Impossible.
[[nodiscard]] std::string edit_into_cover(const Source& source, const Specification& specification,
                                          const transform::Cover& cover, Diagnostics& diagnostics);

}  // namespace takin::report
