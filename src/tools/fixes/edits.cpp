#include "tools/fixes/edits.h"

#include <algorithm>
#include <vector>

namespace takin::fixes {

std::optional<std::string> apply_edits(std::string_view text, std::span<const Edit> edits) {
  std::vector<Edit> ordered(edits.begin(), edits.end());
  std::ranges::stable_sort(
      ordered, {}, [](const Edit& edit) { return std::pair(edit.span.begin, edit.span.end); });
  std::string result;
  std::size_t copied = 0;
  for (const Edit& edit : ordered) {
    if (edit.span.begin < copied) return std::nullopt;
    result += text.substr(copied, edit.span.begin - copied);
    result += edit.text;
    copied = edit.span.end;
  }
  return result += text.substr(copied);
}

}  // namespace takin::fixes
