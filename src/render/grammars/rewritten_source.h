// A cover as the user's own .y file, edited: the code, the comments and the layout stay.
#pragma once

#include "render/grammars/cover_edits.h"

namespace takin::render {

// Each rule of the cover is a copy of the rule that its one marker names, perhaps with context
// added, or else comes first and has no marker. Warns of actions that do not bear copying.
// Throws covers::Impossible.
[[nodiscard]] std::string edit_into_cover(const CoveredFile& file, Diagnostics& diagnostics);

}  // namespace takin::render
