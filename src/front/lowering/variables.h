// The %define variables: their names, old spellings and accepted values.
#pragma once

#include <string>

#include "base/diagnostic.h"
#include "grammar/settings.h"

namespace takin::front {

// Checks a %define, or a -D flag, and records it. A forced setting is never replaced.
void define_variable(std::string name, Setting setting, Settings& settings,
                     Diagnostics& diagnostics);

}  // namespace takin::front
