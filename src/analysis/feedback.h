// Where reading ahead could disturb lexer feedback.
//
// In C, an action enters a typedef's name in a table that the lexer consults. If a decider has
// already read the name's next use, the lexer saw the table too early.
#pragma once

#include "analysis/lookahead/decided_table.h"
#include "base/diagnostic.h"
#include "grammar/specification.h"

namespace takin::analysis {

// Warns of the actions that can run late and do more than set $$, the only hint that there is.
void warn_of_lexer_feedback(const Specification& specification,
                            const lookahead::DecidedTable& table, Diagnostics& diagnostics);

}  // namespace takin::analysis
