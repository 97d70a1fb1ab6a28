// What a C parser shows to the code around it: names, token codes, types and signatures.
#pragma once

#include "emit/back_end.h"
#include "support/diagnostic.h"

namespace takin::emit {

// Reports the settings that cannot be honoured. None is ever silently ignored.
void check_c_settings(const Specification& specification, Diagnostics& diagnostics);

void fill_c_interface(const Job& job, Holes& holes);

}  // namespace takin::emit
