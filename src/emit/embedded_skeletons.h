// The files of emit/skeletons/, which cmake/Embed.cmake compiles in.
#pragma once

#include <span>
#include <string_view>

namespace takin::emit {

struct EmbeddedFile {
  std::string_view name;  // Without the last extension.
  std::string_view text;
};

[[nodiscard]] std::span<const EmbeddedFile> embedded_skeletons();

}  // namespace takin::emit
