// Files that are compiled into takin: the skeletons, the runtime, the page's own, and
// runtime.wasm, which is empty if the build had no compiler for it.
#pragma once

#include <span>
#include <string_view>

namespace takin {

struct EmbeddedFile {
  std::string_view path;  // From src/.
  std::string_view text;
};

// cmake/Embed.cmake writes this function.
[[nodiscard]] std::span<const EmbeddedFile> embedded_files();

// The text of the file whose path is or ends in `path`. There must be one.
[[nodiscard]] std::string_view embedded_file(std::string_view path);

}  // namespace takin
