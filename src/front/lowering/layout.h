// From %indent, %newline, %brackets, %insert and %same-line to a Layout.
#pragma once

#include <functional>

#include "front/lowering/draft.h"

namespace takin::front {

// Those of %indent and %newline, which have no text.
[[nodiscard]] std::vector<NameId> line_tokens(const Draft& draft);

[[nodiscard]] Layout finish_layout(const Draft& draft,
                                   const std::function<SymbolId(NameId)>& number_of,
                                   Diagnostics& diagnostics);

}  // namespace takin::front
