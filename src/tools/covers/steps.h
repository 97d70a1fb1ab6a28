// What a top-down parser does between two choices.
#pragma once

#include <cstdint>
#include <vector>

#include "base/ids.h"

namespace takin::covers {

struct Step {
  enum class Kind : std::uint8_t { shift, reduce, call, reject };
  // A call's `level` if it passes on that of the caller.
  static constexpr std::uint32_t own_level = UINT32_MAX;

  Kind kind;
  std::uint32_t id = 0;     // Of the token, the original's rule or what is called.
  std::uint32_t level = 0;  // The lowest level of operators that a call takes.

  template <TypedId Id>
  static Step call(Id callee, std::uint32_t lowest = 0) {
    return {Kind::call, raw(callee), lowest};
  }
  [[nodiscard]] bool is_call() const { return kind == Kind::call; }
  auto operator<=>(const Step&) const = default;
};

using Steps = std::vector<Step>;

inline Steps rejection() {
  return {{Step::Kind::reject}};
}

}  // namespace takin::covers
