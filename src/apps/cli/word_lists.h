// The arguments of -W, --report and --feature: words between commas, which may be abbreviated.
#pragma once

#include <span>
#include <string_view>
#include <vector>

namespace takin::cli {

struct ListedWord {
  std::string_view text;  // Without its "no-".
  bool is_on;
};

[[nodiscard]] std::vector<ListedWord> split_word_list(std::string_view list);

// The name that `word` is, or else the only one that it begins. Throws Trouble, which calls the
// word a `kind`.
[[nodiscard]] std::string_view complete_word(std::string_view word,
                                             std::span<const std::string_view> names,
                                             std::string_view kind);

}  // namespace takin::cli
