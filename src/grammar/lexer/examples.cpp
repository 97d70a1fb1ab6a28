#include "grammar/lexer/examples.h"

#include <set>

#include "base/text.h"
#include "runtime/keywords.h"

namespace takin::lexer {
namespace {

using Keywords = std::span<const LexerTables::Keyword>;

template <class Value, class Key>
Keywords keywords_with(Keywords sorted, Value value, Key key) {
  return {std::ranges::lower_bound(sorted, value, {}, key),
          std::ranges::upper_bound(sorted, value, {}, key)};
}

// Those that have `byte` at `offset`. They all start alike up to there.
Keywords going_on_with(Keywords keywords, std::size_t offset, char byte) {
  const auto byte_at = [&](const LexerTables::Keyword& keyword) {
    return offset < keyword.text.size() ? int{static_cast<unsigned char>(keyword.text[offset])}
                                        : -1;
  };
  return keywords_with(keywords, int{static_cast<unsigned char>(byte)}, byte_at);
}

// The patterns that can win in a state. A contextual lexer passes over tokens that cannot come
// next.
std::vector<std::size_t> possible_winners(const Lexicon& lexicon, const LexerTables& tables,
                                          std::uint16_t state) {
  std::vector<std::size_t> winners;
  for (const LexerTables::Ending& ending : tables.endings_in(state)) {
    winners.push_back(ending.pattern - 1);
    const bool may_not_fit =
        lexicon.is_contextual && lexicon.patterns[winners.back()].token != none<SymbolId>;
    if (ending.condition == LexerTables::Ending::always && !may_not_fit) break;
  }
  return winners;
}

}  // namespace

const std::string& legible_bytes() {
  static const std::string all = [] {
    std::string bytes = "xabcdefghijklmnopqrstuvwyz1234567890";
    for (int i = 0; i < 256; ++i) {
      const auto byte = static_cast<char>((i + ' ') % 256);
      if (bytes.find(byte) == std::string::npos) bytes += byte;
    }
    return bytes;
  }();
  return all;
}

std::string legible_classes(const LexerTables& tables) {
  std::string bytes;
  std::vector<bool> is_seen(tables.class_count);
  for (const char byte : legible_bytes()) {
    const std::size_t byte_class = tables.classes[static_cast<unsigned char>(byte)];
    if (!is_seen[byte_class]) bytes += byte;
    is_seen[byte_class] = true;
  }
  return bytes;
}

// Breadth first. A text that may still become a keyword leaves its state open for other texts.
ShortestTexts::ShortestTexts(const LexerTables& tables, std::uint16_t start)
    : steps_{{start, 0, 0, 0, keywords_in(tables, start)}}, last_steps_(tables.matches.size(), 0) {
  const std::string classes = legible_classes(tables);
  std::vector<bool> is_closed(tables.matches.size());
  is_closed[0] = true;
  std::set<std::tuple<std::uint16_t, const LexerTables::Keyword*, std::size_t>> open;
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    const Step from = steps_[i];
    const bool is_keyword = !from.keywords.empty() && from.keywords[0].text.size() == from.length;
    if (i > 0 && !is_keyword && last_steps_[from.state] == 0) {
      last_steps_[from.state] = i;
      states_.push_back(from.state);
    }
    for (const char byte : from.keywords.empty() ? classes : legible_bytes()) {
      const std::uint16_t state = tables.after(from.state, static_cast<unsigned char>(byte));
      if (is_closed[state]) continue;
      const char folded = tables.folds_case ? runtime::detail::in_lower_case(byte) : byte;
      const Keywords keywords = going_on_with(from.keywords, from.length, folded);
      is_closed[state] = keywords.empty();
      if (keywords.empty() || open.emplace(state, keywords.data(), from.length).second)
        steps_.push_back({state, byte, i, from.length + 1, keywords});
    }
  }
}

std::string ShortestTexts::of(std::uint16_t state) const {
  std::string text;
  for (std::size_t i = last_steps_[state]; i > 0; i = steps_[i].previous) text += steps_[i].byte;
  std::ranges::reverse(text);
  return text;
}

LonePattern::LonePattern(const regular::Regex& regex, Budget& budget)
    : budget_(budget), subsets_(budget), start_(subsets_.start(std::array{subsets_.add(regex)})) {}

bool LonePattern::matches(std::string_view text) {
  regular::StateId state = start_;
  for (const char byte : text) state = subsets_.after(state, static_cast<unsigned char>(byte));
  const auto found = subsets_.matches(state);
  return !budget_.is_spent() && !found.empty() && subsets_.holds_at_end(found[0].condition);
}

std::vector<std::string> LonePattern::shortest_matches(std::string_view bytes, std::size_t count) {
  struct Visit {
    regular::StateId state;
    std::size_t previous;
    char byte;
  };
  std::vector<Visit> visits{{start_, 0, 0}};
  std::set<regular::StateId> seen{start_};
  std::vector<std::string> texts;
  for (std::size_t i = 0; i < visits.size() && texts.size() < count && !budget_.is_spent(); ++i) {
    if (i > 0 && !subsets_.matches(visits[i].state).empty()) {
      std::string& text = texts.emplace_back();
      for (std::size_t at = i; at > 0; at = visits[at].previous) text += visits[at].byte;
      std::ranges::reverse(text);
    }
    for (const char byte : bytes) {
      const auto target = subsets_.after(visits[i].state, static_cast<unsigned char>(byte));
      if (seen.insert(target).second) visits.push_back({target, i, byte});
    }
  }
  return texts;
}

Keywords keywords_in(const LexerTables& tables, std::uint16_t start) {
  return keywords_with(tables.keywords, start, &LexerTables::Keyword::start);
}

std::uint32_t winner_of(const LexerTables& tables, std::uint16_t start, std::string_view text) {
  const Keywords keywords = keywords_in(tables, start);
  const std::string folded = tables.folds_case ? to_lower(text) : std::string(text);
  const auto keyword = std::ranges::lower_bound(keywords, folded, {}, &LexerTables::Keyword::text);
  if (keyword != keywords.end() && keyword->text == folded) return keyword->pattern;
  std::uint16_t state = start;
  for (const char byte : text) state = tables.after(state, static_cast<unsigned char>(byte));
  return tables.matches[state];
}

std::vector<std::vector<std::string>> example_texts(const Lexicon& lexicon,
                                                    const LexerTables& tables) {
  std::vector<std::vector<std::string>> texts(lexicon.patterns.size());
  const auto add = [&](std::size_t pattern, std::string text) {
    if (std::ranges::count(texts[pattern], text) == 0) texts[pattern].push_back(std::move(text));
  };
  for (const std::uint16_t start : tables.starts) {
    for (const LexerTables::Keyword& keyword : keywords_in(tables, start))
      add(keyword.pattern - 1, keyword.text);
    const ShortestTexts shortest(tables, start);
    std::vector<bool> has_text(texts.size());
    for (const std::uint16_t state : shortest.states()) {
      for (const std::size_t winner : possible_winners(lexicon, tables, state)) {
        if (!has_text[winner]) add(winner, shortest.of(state));
        has_text[winner] = true;
      }
    }
  }
  return texts;
}

}  // namespace takin::lexer
