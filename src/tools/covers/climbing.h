// Procedures from the choices of a table, with precedence climbing.
//
// Precedence gives a nonterminal several loops, each with fewer operators than the last:
//
//     after '('         '+' '*' '^'
//     after expr '+'        '*' '^'
//     after expr '*'            '^'
//
// Such a chain becomes one loop, whose parameter is the lowest level that it takes.
#pragma once

#include "tools/covers/procedures.h"
#include "tools/covers/table_prediction.h"

namespace takin::covers {

[[nodiscard]] Procedures to_procedures(const Grammar& grammar, const Choices& choices);

}  // namespace takin::covers
