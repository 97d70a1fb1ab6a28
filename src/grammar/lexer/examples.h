// Short and legible texts that lead to the states of a lexer, for messages and samples.
#pragma once

#include "base/regular/subsets.h"
#include "grammar/lexicon.h"

namespace takin::lexer {

// Every byte, the most legible first.
[[nodiscard]] const std::string& legible_bytes();
// The first of those in each class.
[[nodiscard]] std::string legible_classes(const LexerTables& tables);

// For each state that one mode reaches, a shortest text that is none of the keywords to look up.
class ShortestTexts {
public:
  ShortestTexts(const LexerTables& tables, std::uint16_t start);

  // The states that have one, in order of its length.
  [[nodiscard]] const std::vector<std::uint16_t>& states() const { return states_; }
  [[nodiscard]] std::string of(std::uint16_t state) const;

private:
  struct Step {
    std::uint16_t state;
    char byte;
    std::size_t previous;
    std::size_t length;
    std::span<const LexerTables::Keyword> keywords;  // Those that the text is a prefix of.
  };

  std::vector<Step> steps_;
  std::vector<std::size_t> last_steps_;  // By state.
  std::vector<std::uint16_t> states_;
};

// A pattern without its rivals. Once the budget is spent, it matches nothing.
class LonePattern {
public:
  LonePattern(const regular::Regex& regex, Budget& budget);

  // All of the text, if nothing follows.
  bool matches(std::string_view text);
  // One for each of the first `count` states that match.
  std::vector<std::string> shortest_matches(std::string_view bytes, std::size_t count);

private:
  Budget& budget_;
  regular::Subsets subsets_;
  regular::StateId start_;
};

// The keywords of one mode.
[[nodiscard]] std::span<const LexerTables::Keyword> keywords_in(const LexerTables& tables,
                                                                std::uint16_t start);

// The number of the pattern that wins all of the text whatever follows it, or 0.
[[nodiscard]] std::uint32_t winner_of(const LexerTables& tables, std::uint16_t start,
                                      std::string_view text);

// For each pattern, a shortest text that it can take in each of its modes.
[[nodiscard]] std::vector<std::vector<std::string>> example_texts(const Lexicon& lexicon,
                                                                  const LexerTables& tables);

}  // namespace takin::lexer
