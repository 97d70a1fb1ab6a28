// The files of page/web/, which cmake/Embed.cmake compiles in.
#pragma once

#include "emit/embedded_skeletons.h"

namespace takin::page {

[[nodiscard]] std::span<const emit::EmbeddedFile> embedded_web();

}  // namespace takin::page
