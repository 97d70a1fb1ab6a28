#include "tools/fixes/edits.h"

#include <algorithm>
#include <vector>

namespace takin::fixes {
namespace {

std::vector<Edit> in_order(std::span<const Edit> edits) {
  std::vector<Edit> ordered(edits.begin(), edits.end());
  std::ranges::stable_sort(
      ordered, {}, [](const Edit& edit) { return std::pair(edit.span.begin, edit.span.end); });
  return ordered;
}

}  // namespace

std::optional<std::string> apply_edits(std::string_view text, std::span<const Edit> edits) {
  std::string result;
  std::size_t copied = 0;
  for (const Edit& edit : in_order(edits)) {
    if (edit.span.begin < copied) return std::nullopt;
    result += text.substr(copied, edit.span.begin - copied);
    result += edit.text;
    copied = edit.span.end;
  }
  return result += text.substr(copied);
}

std::uint32_t offset_before(std::span<const Edit> edits, std::uint32_t offset) {
  for (const auto& [span, text] : in_order(edits)) {
    if (offset <= span.begin) break;
    if (offset <= span.begin + text.size()) return span.begin;
    offset += span.end - span.begin - static_cast<std::uint32_t>(text.size());
  }
  return offset;
}

}  // namespace takin::fixes
