// The classes with k tokens of lookahead, by their definitions and with every set listed in full.
#pragma once

#include "grammar/grammar.h"

namespace takin::reference {

struct Classes {
  bool slr = true;
  bool lalr = true;
  bool lr = true;
  bool ll = true;
  bool plr = true;
  std::size_t coloured_rules = 0;  // A copy of each rule for each canonical state that expects it.
};

// Precedence is ignored.
[[nodiscard]] Classes classes_of(const Grammar& grammar, std::size_t k);

}  // namespace takin::reference
