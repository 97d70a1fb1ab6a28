// Which patterns can have rivals. A contextual lexer asks the parser only about those.
#pragma once

#include "grammar/lexicon.h"

namespace takin::lexer {

// Sets Traits::is_contested. With lookahead, it may do so where there is no need.
void mark_contested(const Lexicon& lexicon, LexerTables& tables);

}  // namespace takin::lexer
