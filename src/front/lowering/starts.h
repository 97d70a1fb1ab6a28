// From the start symbols that a file declares, or that a flag picks, to the grammar's one.
#pragma once

#include "front/lowering/draft.h"

namespace takin::front {

// Sets `draft.start`. For several start symbols, that is $start, whose entry rules and their
// markers this adds (grammar/grammar.h). Call when all other rules are there.
void choose_start(Draft& draft, Diagnostics& diagnostics);

}  // namespace takin::front
