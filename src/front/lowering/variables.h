// From definitions to typed settings: the names of options, their old spellings and their values.
#pragma once

#include "base/diagnostic.h"
#include "grammar/settings.h"

namespace takin::front {

// Checks a %define, or a -D flag, and records it. A forced setting is never replaced.
void define_variable(Definition definition, Settings& settings, Diagnostics& diagnostics);

// Records a directive such as %output, or the flag that stands for it. The last one holds, but one
// without a value changes nothing that is given: a bare %header leaves the name from --header.
void set_option(Definition definition, Settings& settings);

// Either of the two, as the name of the flag's option says.
void apply_flag(const Definition& flag, Settings& settings, Diagnostics& diagnostics);

}  // namespace takin::front
