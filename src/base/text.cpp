#include "base/text.h"

#include <fmt/core.h>
#include <uniwidth.h>

#include <algorithm>
#include <numeric>
#include <vector>

namespace takin {
namespace {

// Insertions, deletions, substitutions and swaps of neighbours each cost one.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> older(to.size() + 1);
  std::vector<std::size_t> old(to.size() + 1);
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= from.size(); ++i) {
    std::swap(older, old);
    std::swap(old, row);
    row[0] = i;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      const std::size_t substitution = old[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1);
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, substitution});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

std::string move_letters(std::string_view text, char from, char to) {
  std::string result(text);
  for (char& c : result) {
    if (c >= from && c <= from + ('z' - 'a')) c = static_cast<char>(c - from + to);
  }
  return result;
}

}  // namespace

bool is_c_identifier(std::string_view text) {
  return !text.empty() && is_letter(text.front()) && std::ranges::all_of(text, is_word_character);
}

std::string_view trim(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::string to_upper(std::string_view text) {
  return move_letters(text, 'a', 'A');
}

std::string to_lower(std::string_view text) {
  return move_letters(text, 'A', 'a');
}

std::uint32_t character_width(std::uint32_t code) {
  const int width = code < 0x80 ? 1 : uc_width(code, "UTF-8");
  return width < 0 ? 1 : static_cast<std::uint32_t>(width);
}

std::string printable(std::string_view text) {
  constexpr std::string_view controls = "\a\b\t\n\v\f\r";
  constexpr std::string_view letters = "abtnvfr";
  if (std::ranges::all_of(text, [](char c) { return is_ascii(c) && !is_control(c); })) {
    return std::string(text);
  }
  std::string result;
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view character = character_at(text, at);
    const char c = character.front();
    if (const std::size_t index = controls.find(c); index != std::string_view::npos) {
      result += {'\\', letters[index]};
    } else if (is_control(c) || (!is_ascii(c) && character.size() == 1)) {
      result += fmt::format("\\{:03o}", static_cast<unsigned char>(c));
    } else {
      result += character;
    }
    at += character.size();
  }
  return result;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string listed(std::span<const std::string> items, std::string_view conjunction) {
  std::string result;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) result += i + 1 < items.size() ? ", " : fmt::format(" {} ", conjunction);
    result += items[i];
  }
  return result;
}

std::optional<std::string_view> nearest_name(std::string_view word,
                                             std::span<const std::string_view> candidates) {
  constexpr std::size_t longest_word = 100;  // The distance takes quadratic time.
  if (word.size() > longest_word) return std::nullopt;
  const std::string folded = to_lower(word);
  std::optional<std::string_view> best;
  std::size_t bound = (word.size() + 1) / 3 + 1;
  for (const std::string_view candidate : candidates) {
    const auto [shorter, longer] = std::minmax({word.size(), candidate.size()});
    if (candidate == word || longer - shorter >= bound) continue;
    if (const std::size_t distance = edit_distance(folded, to_lower(candidate)); distance < bound) {
      best = candidate;
      bound = distance;
    }
  }
  return best;
}

}  // namespace takin
