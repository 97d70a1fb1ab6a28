// What the state explorer shows beyond the plan: items, lookaheads, and the actions that lost.
#pragma once

#include "analysis/table_choice.h"
#include "analysis/unrestricted/tables.h"
#include "render/page/encoder.h"

namespace takin::page {

[[nodiscard]] Json export_automaton(const Grammar& grammar, const analysis::ParserTable& parser,
                                    Encoder& encoder);

// Adds to an exported automaton the items that no sentential form has.
void mark_dead_items(const unrestricted::Bounds& bounds, Json& automaton);

}  // namespace takin::page
