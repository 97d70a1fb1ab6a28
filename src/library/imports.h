// The files that a grammar imports: reading them, and telling a build system of them.
#pragma once

#include <map>

#include "base/diagnostic.h"

namespace takin::library {

// By path, as they are saved.
using FileBytes = std::map<std::string, std::string>;

// As front::join_imports. A file that is in `imports` is taken from there, and the others are read
// and added.
[[nodiscard]] bool read_imports(Source& source, FileBytes& imports, Diagnostics& diagnostics);

// In the syntax of Make, which Ninja and CMake read too: `outputs` are made from the grammar's
// files. Throws Failure for a name that this syntax cannot hold.
[[nodiscard]] std::string depfile_text(std::span<const std::string> outputs,
                                       const std::string& grammar_path, const FileBytes& imports);

}  // namespace takin::library
