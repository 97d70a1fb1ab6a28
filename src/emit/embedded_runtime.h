// The headers of run/runtime/, compiled in as text by cmake/Embed.cmake.
#pragma once

#include "emit/embedded_skeletons.h"

namespace takin::emit {

[[nodiscard]] std::span<const EmbeddedFile> embedded_runtime();

}  // namespace takin::emit
