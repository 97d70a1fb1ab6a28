#include "apps/cli/word_lists.h"

#include <fmt/core.h>

#include <algorithm>

#include "apps/cli/status.h"
#include "base/text.h"

namespace takin::cli {

std::vector<ListedWord> split_word_list(std::string_view list) {
  constexpr std::string_view negation = "no-";
  std::vector<ListedWord> words;
  while (!list.empty()) {
    const std::string_view word = list.substr(0, list.find(','));
    const bool is_on = !word.starts_with(negation);
    if (!word.empty()) words.push_back({word.substr(is_on ? 0 : negation.size()), is_on});
    list.remove_prefix(std::min(list.size(), word.size() + 1));
  }
  return words;
}

std::string_view complete_word(std::string_view word, std::span<const std::string_view> names,
                               std::string_view kind) {
  std::vector<std::string> matches;
  std::string_view match;
  for (const std::string_view name : names) {
    if (name == word) return name;
    if (!name.starts_with(word)) continue;
    match = name;
    matches.emplace_back(name);
  }
  if (matches.size() == 1) return match;
  if (!matches.empty()) {
    throw Trouble(fmt::format("ambiguous {}: '{}' could be {}", kind, word, listed(matches, "or")));
  }
  const auto nearest = nearest_name(word, names);
  throw Trouble(fmt::format("unknown {}: {}{}", kind, printable(word),
                            nearest ? fmt::format("; did you mean {}?", *nearest) : ""));
}

}  // namespace takin::cli
