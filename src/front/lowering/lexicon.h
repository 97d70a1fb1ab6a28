// From the patterns, literals and modes of a draft to the built-in lexer.
#pragma once

#include <functional>

#include "front/lowering/draft.h"

namespace takin::front {

// Adds the literals, ahead of the patterns. Empty unless the draft has a /regex/.
[[nodiscard]] Lexicon finish_lexicon(Draft& draft, const std::function<SymbolId(NameId)>& number_of,
                                     Diagnostics& diagnostics);

}  // namespace takin::front
