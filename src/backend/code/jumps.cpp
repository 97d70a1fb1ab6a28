#include "backend/code/jumps.h"

#include <fmt/core.h>

#include <algorithm>

namespace takin::backend {

std::string switch_on(std::string_view subject, const Arms& arms, const std::string& otherwise) {
  constexpr std::size_t cases_per_line = 8;
  std::string text;
  for (const auto& [label, values] : arms) {
    if (label == otherwise) continue;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const char* lead = i == 0 ? "    " : i % cases_per_line == 0 ? "\n    " : " ";
      text += fmt::format("{}case {}:", lead, values[i]);
    }
    text += fmt::format(" goto {};\n", label);
  }
  if (text.empty()) return fmt::format("  goto {};\n", otherwise);
  return fmt::format("  switch ({}) {{\n{}    default: goto {};\n  }}\n", subject, text, otherwise);
}

const std::string& commonest(const Arms& arms) {
  return std::ranges::max_element(arms, {}, [](const auto& arm) { return arm.second.size(); })
      ->first;
}

}  // namespace takin::backend
