// A cover as the user's own .y file, edited: the code, the comments and the layout stay.
#pragma once

#include "base/diagnostic.h"
#include "grammar/specification.h"
#include "tools/covers/cover.h"

namespace takin::render {

// Each rule of the cover is a copy of the rule that its one marker names, perhaps with context
// added, or else comes first and has no marker. Warns of actions that do not bear copying.
// Throws covers::Impossible.
[[nodiscard]] std::string edit_into_cover(const Source& source, const Specification& specification,
                                          const covers::Cover& cover, Diagnostics& diagnostics);

}  // namespace takin::render
