// Comments and strings that swallow the code after them.
//
// A text is *closed* if its pattern matches it with code inside, but not with code after it, as is
// the case with /**/ and not with //. It is a fault if code after a closed text is still taken: by
// the same pattern, up to a second closing mark, or by a %skip that goes to the end of the line.
#pragma once

#include "base/diagnostic.h"
#include "grammar/lexicon.h"

namespace takin::lexer {

void warn_of_greedy_patterns(const Grammar& grammar, const Lexicon& lexicon,
                             const LexerTables& tables, Diagnostics& diagnostics);

}  // namespace takin::lexer
