// Which categories of warnings are shown unless the user says otherwise.
#pragma once

#include <array>

#include "base/diagnostic.h"

namespace takin::library {

inline constexpr std::array usual_warnings{Warning::other, Warning::conflicts_sr,
                                           Warning::conflicts_rr, Warning::deprecated};
// A check adds these.
inline constexpr std::array warnings_of_check{Warning::precedence, Warning::lexer_feedback};

}  // namespace takin::library
