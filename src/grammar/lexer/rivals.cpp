#include "grammar/lexer/rivals.h"

#include "grammar/lexer/keywords.h"

namespace takin::lexer {
namespace {

using Ending = LexerTables::Ending;
using Rivals = std::vector<std::uint32_t>;

// A keyword is a rival only where its word pattern is one, so it goes by that, or else by 0.
std::uint32_t as_rival(const Ending& ending) {
  return ending.word == Ending::no_keyword ? ending.pattern : ending.word;
}

// For each state, what matches a text that leads to it, or a prefix of one. A winner excuses two of
// those at most, so three will do.
std::vector<Rivals> matches_on_the_way(const LexerTables& tables) {
  constexpr std::size_t enough = 3;
  std::vector<Rivals> rivals(tables.matches.size());
  std::vector<std::size_t> changed;
  const auto add = [&](std::size_t state, std::uint32_t rival) {
    Rivals& known = rivals[state];
    if (known.size() == enough || std::ranges::count(known, rival) > 0) return;
    known.push_back(rival);
    changed.push_back(state);
  };
  for (std::size_t state = 0; state < rivals.size(); ++state) {
    for (const Ending& ending : tables.endings_in(state)) add(state, as_rival(ending));
  }
  while (!changed.empty()) {
    const std::size_t state = changed.back();
    changed.pop_back();
    for (std::size_t i = 0; i < tables.class_count; ++i) {
      const std::size_t target = tables.moves[state * tables.class_count + i];
      if (target == 0 || target == state) continue;
      for (const std::uint32_t rival : rivals[state]) add(target, rival);
    }
  }
  return rivals;
}

bool is_excused(std::uint32_t rival, const Ending& winner, std::span<const Ending> endings) {
  if (winner.word == Ending::no_keyword) return rival == winner.pattern;
  const auto is_reserved = [&](const Ending& one) {
    return one.pattern == winner.word && one.condition == Ending::always;
  };
  return rival == 0 || (rival == winner.word && std::ranges::any_of(endings, is_reserved));
}

bool has_rival(const LexerTables& tables, const LexerTables::Keyword& keyword) {
  const auto is_rival = [&](const Ending& one) {
    return one.word == Ending::no_keyword && one.pattern != keyword.word;
  };
  std::vector<std::uint16_t> states{keyword.start};
  for (const char byte : keyword.text) {
    std::vector<std::uint16_t> targets;
    for (const char spelling : spellings_of(byte, tables.folds_case)) {
      for (const std::uint16_t state : states) {
        targets.push_back(tables.after(state, static_cast<unsigned char>(spelling)));
        if (std::ranges::any_of(tables.endings_in(targets.back()), is_rival)) return true;
      }
    }
    sort_unique(targets);
    states = std::move(targets);
  }
  return false;
}

}  // namespace

void mark_contested(const Lexicon& lexicon, LexerTables& tables) {
  const std::vector<Rivals> rivals = matches_on_the_way(tables);
  for (std::size_t state = 0; state < rivals.size(); ++state) {
    const std::span<const Ending> endings = tables.endings_in(state);
    for (const Ending& winner : endings) {
      const auto is_harmless = [&](std::uint32_t one) { return is_excused(one, winner, endings); };
      const auto is_twin = [&](const Ending& one) {
        return one.word != Ending::no_keyword && one.pattern != winner.pattern;
      };
      const bool is_alone =
          std::ranges::all_of(rivals[state], is_harmless) && std::ranges::none_of(endings, is_twin);
      if (!is_alone && !lexicon.patterns[winner.pattern - 1].until)
        tables.traits[winner.pattern - 1].is_contested = true;
      if (winner.condition == Ending::always) break;
    }
  }
  for (const LexerTables::Keyword& keyword : tables.keywords) {
    if (has_rival(tables, keyword)) tables.traits[keyword.pattern - 1].is_contested = true;
  }
}

}  // namespace takin::lexer
