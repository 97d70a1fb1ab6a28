// Random grammars whose conflicts tend to need a stack to decide.
#pragma once

#include <string>

#include "base/random.h"

namespace takin::kit {

// The text of a .y file in which '<' and '>' pair up in some rules and not in others.
[[nodiscard]] std::string random_counting_grammar(Random& random);

// One that is often deterministic from the right, and seldom from the left.
[[nodiscard]] std::string random_mirror_grammar(Random& random);

// One with two sides that look alike, in which ')' closes both '(' and '$'.
[[nodiscard]] std::string random_shared_closer_grammar(Random& random);

}  // namespace takin::kit
