// Warnings for the few actions that cannot do what they seem to: those that are written more than
// once, and those of a GLR parser that could tell that Bison runs them in a function apart.
#pragma once

#include "backend/bison/shared/job.h"

namespace takin::backend {

void warn_of_unusual_actions(const Job& job, Diagnostics& diagnostics);

}  // namespace takin::backend
