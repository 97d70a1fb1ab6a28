// The %define variables: their names, old spellings and accepted values.
#pragma once

#include <string>

#include "grammar/settings.h"
#include "support/diagnostic.h"

namespace takin::syntax {

// Checks a %define, or a -D flag, and records it. A forced setting is never replaced.
void define_variable(std::string name, Setting setting, Settings& settings,
                     Diagnostics& diagnostics);

}  // namespace takin::syntax
