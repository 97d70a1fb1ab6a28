// Why a parse without repairs did not accept its input.
#pragma once

#include "base/diagnostic.h"
#include "runtime/driver.h"

namespace takin::render {

void explain_rejection(const runtime::detail::Tables& tables, std::string_view input,
                       const runtime::detail::Ending& ending, Diagnostics& diagnostics);

}  // namespace takin::render
