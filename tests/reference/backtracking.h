// Random patterns, and what they match by backtracking. No automaton is made, and no regex is read.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "base/random.h"

namespace takin::reference {

// Over a, b, c and space. It matches no empty string.
class BacktrackingPattern {
public:
  // With `looks_ahead`, it may have lookahead and lazy repetition.
  BacktrackingPattern(Random& random, bool looks_ahead);

  // What goes between the slashes.
  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] bool can_match_space() const { return can_match_space_; }
  // For each offset, the end of the longest match from there, or 0.
  [[nodiscard]] std::vector<std::size_t> ends_in(std::string_view text) const;

private:
  // Step 0 is the match.
  struct Step {
    enum class Kind : std::uint8_t { match, read, longer_of, first_of, if_matches, unless_matches };
    Kind kind = Kind::match;
    std::size_t one = 0;
    std::size_t next = 0;
    std::string letters = {};
  };
  struct Piece {
    std::string text;
    std::size_t first;
  };
  using Results = std::map<std::pair<std::size_t, std::size_t>, int>;

  std::size_t add(Step step);
  Piece add_letter(std::size_t next);
  Piece add_solid(int depth, std::size_t next);
  Piece add_any(int depth, std::size_t next);
  int longest(std::size_t step, std::string_view text, std::size_t at, Results& results) const;

  Random& random_;
  bool looks_ahead_;
  bool can_match_space_ = false;
  std::vector<Step> steps_{1};
  std::size_t first_ = 0;
  std::string text_;
};

}  // namespace takin::reference
