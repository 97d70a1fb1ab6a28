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

  bool operator==(const Edit&) const = default;
};

// Insertions at one place keep their order. Nothing if two edits overlap.
[[nodiscard]] std::optional<std::string> apply_edits(std::string_view text,
                                                     std::span<const Edit> edits);

// Where an offset of the edited text was before. One in new text was at the start of its edit.
[[nodiscard]] std::uint32_t offset_before(std::span<const Edit> edits, std::uint32_t offset);

}  // namespace takin::fixes
