// Changes to the text of a grammar file.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "base/source.h"

namespace takin::fixes {

// Replaces a span, which is empty for an insertion.
struct Edit {
  Span span;
  std::string text;
};

// Insertions at one place keep their order. Nothing if two edits overlap.
[[nodiscard]] std::optional<std::string> apply_edits(std::string_view text,
                                                     std::span<const Edit> edits);

}  // namespace takin::fixes
