// What the library throws when it cannot start on a job. Faults of a grammar are diagnostics.
#pragma once

#include <stdexcept>

namespace takin::library {

// Such as a file that cannot be read. The message is whole, and safe to print.
class Failure : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

}  // namespace takin::library
