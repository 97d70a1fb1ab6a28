#include "measure.h"

namespace takin::bench {

// A child of this process would inherit its peak, so a small one starts the command.
Measured measure(const kit::Command& command) {
  using kit::operator+;
  const kit::Scratch scratch;
  kit::Result result =
      scratch.run(kit::Command{"time", "-q", "-f", "%M", "-o", "memory"} + command);
  if (result.status > 1) throw std::runtime_error(command.front() + " failed: " + result.err);
  return {std::move(result), std::stod(scratch.read("memory")) / 1024};
}

}  // namespace takin::bench
