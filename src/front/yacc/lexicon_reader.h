// The declarations of the built-in lexer: patterns, %skip and %mode.
#pragma once

#include <functional>

#include "front/yacc/bison_cursor.h"

namespace takin::front {

// These read what follows a %token's symbol and alias, a %skip, and a %mode. They throw
// SyntaxError.
void read_token_pattern(BisonCursor& cursor, const Occurrence& token);
void read_skip(BisonCursor& cursor);
void read_modes(BisonCursor& cursor);

// Adds the literals, ahead of the patterns. Empty unless the draft has a /regex/.
[[nodiscard]] Lexicon finish_lexicon(Draft& draft, const std::function<SymbolId(NameId)>& number_of,
                                     Diagnostics& diagnostics);

}  // namespace takin::front
