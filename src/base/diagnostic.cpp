#include "base/diagnostic.h"

#include <fmt/core.h>

#include "base/text.h"

namespace takin {

Diagnostic& Diagnostic::suggest(std::string_view word,
                                std::span<const std::string_view> candidates) {
  if (const auto nearest = nearest_name(word, candidates)) {
    help(fmt::format("did you mean {}?", *nearest));
  }
  return *this;
}

std::vector<Diagnostic> Diagnostics::in_source_order() const {
  std::vector<Diagnostic> ordered = all_;
  std::ranges::stable_sort(ordered, {}, [](const Diagnostic& one) { return one.where.begin; });
  return ordered;
}

}  // namespace takin
