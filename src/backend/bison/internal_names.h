// Warnings for code that names the insides of Bison's parsers where takin's differ, or that names
// the insides of takin's by accident. The compiler would fail without saying why, or not fail at
// all.
#pragma once

#include "backend/bison/shared/job.h"

namespace takin::backend {

// `renumbers_states` if those on the stack do not have the numbers of the report.
void check_internal_names(const Job& job, bool renumbers_states, Diagnostics& diagnostics);

}  // namespace takin::backend
