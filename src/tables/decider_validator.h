// An independent check that each decider picks the right option on every sentence.
//
// It shares no code with the searches, and needs no envelope. The inputs that can follow an option
// are a context-free language and a decider is a finite machine, so whether one of them leads to
// another option can be worked out exactly: by Earley's method, with the decider's states in place
// of positions, on the moves that the plan has. Only the depth of a count is blurred, past two.
#pragma once

#include "tables/validator.h"

namespace takin::tables {

// Sets `fault` and `unchecked_decisions`. The tables must be safe.
[[nodiscard]] Validation check_deciders(const Grammar& grammar, const ParserPlan& plan);

}  // namespace takin::tables
