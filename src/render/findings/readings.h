// The two parses of a witness, lined up, with brackets only where they differ:
//
//     e '-' [e '-' e]
//    [e '-'  e] '-' e
#pragma once

#include <array>
#include <string>

#include "analysis/ambiguity/witness.h"

namespace takin::render {

struct Readings {
  std::array<std::string, 2> lines;  // Equally wide.
  SymbolId nonterminal;              // What both derive.
  std::array<RuleId, 2>
      rules;  // The one reduced at the conflict, or the one that a shift continues.
};

[[nodiscard]] Readings line_up(const Grammar& grammar, const lr::Cell& cell,
                               const ambiguity::Witness& witness);

// One of the two lines by itself. It is of the whole sentence, if that is short.
[[nodiscard]] std::string show_reading(const Grammar& grammar, const lr::Cell& cell,
                                       ambiguity::Witness witness, std::size_t side);

}  // namespace takin::render
