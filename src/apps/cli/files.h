// Reading the files that a command names. "-" is standard input. Every failure throws Trouble.
#pragma once

#include <string>

#include "base/source.h"

namespace takin::cli {

// A byte-order mark is dropped, and UTF-16 with one becomes UTF-8.
[[nodiscard]] Source read_source(const std::string& path);

}  // namespace takin::cli
