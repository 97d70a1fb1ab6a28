// The time and memory of one command.
#pragma once

#include "kit/process.h"

namespace takin::bench {

struct Measured {
  kit::Result result;
  double mebibytes;  // At the peak.
};

[[nodiscard]] Measured measure(const kit::Command& command);

}  // namespace takin::bench
