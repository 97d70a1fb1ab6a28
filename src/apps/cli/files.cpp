#include "apps/cli/files.h"

#include <unistd.h>

#include "library/encoding.h"
#include "library/files.h"

namespace takin::cli {

Source read_source(const std::string& path) {
  if (path != "-") return library::decode(path, library::read_bytes(path));
  const std::string name = "<stdin>";
  return library::decode(name, read_bytes(library::Descriptor(::dup(STDIN_FILENO)), name));
}

}  // namespace takin::cli
