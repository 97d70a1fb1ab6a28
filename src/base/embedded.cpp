#include "base/embedded.h"

#include <stdexcept>
#include <string>

namespace takin {

std::string_view embedded_file(std::string_view path) {
  for (const EmbeddedFile& file : embedded_files()) {
    if (!file.path.ends_with(path)) continue;
    const std::size_t before = file.path.size() - path.size();
    if (before == 0 || file.path[before - 1] == '/') return file.text;
  }
  throw std::logic_error("no such embedded file: " + std::string(path));
}

}  // namespace takin
