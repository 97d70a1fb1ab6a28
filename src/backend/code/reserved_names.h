// Names that generated C++ must avoid. The lists are fixed, so a name is the same on every system.
#pragma once

#include <string_view>

namespace takin::backend {

// A keyword, or a macro that the common headers of C++ and POSIX define.
[[nodiscard]] bool is_reserved(std::string_view name);

// Whether those headers declare it globally, so that no namespace can have it.
[[nodiscard]] bool is_library_global(std::string_view name);

}  // namespace takin::backend
