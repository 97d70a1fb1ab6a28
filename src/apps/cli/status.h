// How a command ends.
#pragma once

#include <cstdint>

#include "library/failure.h"

namespace takin::cli {

enum class Status : std::uint8_t {
  yes = 0,
  no = 1,             // Conflicts remain, or the input is rejected.
  trouble = 2,        // Bad usage, or a file that cannot be read, understood or written.
  interrupted = 130,  // What a shell reports for Ctrl-C.
};

// Ends the command with Status::trouble. An empty message means that it has been reported.
using Trouble = library::Failure;

// The grammar's %require asks for a later Bison. It has been reported.
class UnmetRequire : public Trouble {
public:
  UnmetRequire() : Trouble("") {}
};

}  // namespace takin::cli
