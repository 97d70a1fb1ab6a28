// The fixes of last resort: the parser forks, and a preference picks among whole parses. They lose
// no sentence, and change no automaton.
#pragma once

#include "tools/fixes/problems.h"

namespace takin::fixes {

// Gives one to each problem of a .y file whose other fixes all lose sentences. A grammar that forks
// already is offered %dprec in any case.
void add_preferences(const Subject& subject, std::vector<Problem>& problems);

}  // namespace takin::fixes
