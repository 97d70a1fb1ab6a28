// Warnings for settings that takin accepts, and that Bison rejects or deprecates. Either the
// setting does nothing, or the grammar is no longer one that both can build.
#pragma once

#include "backend/bison/shared/job.h"

namespace takin::backend {

void warn_of_rejected_settings(const Job& job, bool has_header, Diagnostics& diagnostics);

}  // namespace takin::backend
