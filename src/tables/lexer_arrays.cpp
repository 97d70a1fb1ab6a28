#include "tables/lexer_arrays.h"

#include "base/interner.h"
#include "grammar/lexer/keywords.h"
#include "grammar/lexer/tables.h"

namespace takin::tables {
namespace {

using LexerArrays = runtime::detail::LexerTables;

static_assert(Closing::group_base == LexerArrays::group_base);
static_assert(LexerTables::Ending::always == LexerArrays::Ending::always);
static_assert(LexerTables::Ending::no_keyword == runtime::detail::nothing);

void keep_endings(const LexerTables& tables, LexerArrays& lexer, KeptArrays& arrays) {
  enum class ListId : std::uint32_t {};
  Interner<ListId, LexerTables::Ending> lists;
  IdVector<ListId, std::uint32_t> places;
  std::vector<std::uint32_t> firsts;
  std::vector<LexerArrays::Ending> endings;
  // The dead state comes first, and so the empty list.
  for (const regular::StateId state : tables.endings.ids()) {
    const auto [list, is_new] = lists.intern(tables.endings[state]);
    if (is_new) {
      places.add(runtime::detail::narrow(endings.size()));
      for (const auto& [pattern, condition, word] : lists[list])
        endings.push_back({pattern, condition, word});
      endings.push_back({0, LexerArrays::Ending::always, 0});
    }
    firsts.push_back(places[list]);
  }
  lexer.first_endings = keep_array(std::move(firsts), arrays);
  lexer.endings = keep_array(std::move(endings), arrays);
}

void keep_patterns(const Lexicon& lexicon, LexerArrays& lexer, KeptArrays& arrays) {
  std::vector<LexerArrays::Pattern> patterns;
  std::vector<std::uint16_t> closings;
  for (const Pattern& pattern : lexicon.patterns) {
    const LexerTables::Traits& traits = lexicon.tables.traits[patterns.size()];
    patterns.push_back({raw(pattern.token), raw(pattern.pushes), pattern.pops ? 1U : 0U,
                        traits.rank, traits.has_keywords ? 1U : 0U, traits.is_contested ? 1U : 0U,
                        runtime::detail::nothing, traits.opening});
    if (!pattern.until) continue;
    patterns.back().closing = runtime::detail::narrow(closings.size());
    closings.insert(closings.end(), pattern.until->items.begin(), pattern.until->items.end());
    closings.push_back(0);
  }
  lexer.patterns = keep_array(std::move(patterns), arrays);
  lexer.closings = keep_array(std::move(closings), arrays);
}

void keep_keywords(const LexerTables& tables, LexerArrays& lexer, KeptArrays& arrays) {
  lexer::KeywordHash hash = lexer::hash_keywords(tables);
  std::vector<LexerArrays::Keyword> keywords;
  for (const auto& [text, start, pattern, word] : tables.keywords) {
    keywords.push_back(
        {hash.places[keywords.size()], runtime::detail::narrow(text.size()), start, pattern, word});
  }
  lexer.keywords = keep_array(std::move(keywords), arrays);
  lexer.keyword_slots = keep_array(std::move(hash.slots), arrays);
  lexer.keyword_lengths = keep_array(std::move(hash.lengths), arrays);
  lexer.spellings = keep_array(std::move(hash.spellings), arrays);
  lexer.longest_keyword = hash.longest;
  lexer.folds_case = tables.folds_case;
}

}  // namespace

LexerArrays lexer_arrays(const Lexicon& lexicon, KeptArrays& arrays) {
  const LexerTables& tables = lexicon.tables;
  const auto keep_machine = [&](const LexerTables::Machine& machine) {
    return LexerArrays::Machine{keep_array(machine.moves, arrays),
                                keep_array(machine.outputs, arrays)};
  };
  LexerArrays lexer;
  lexer.classes = keep_array(std::vector(tables.classes.begin(), tables.classes.end()), arrays);
  lexer.class_count = runtime::detail::narrow(tables.class_count);
  lexer.moves = keep_array(tables.moves, arrays);
  lexer.matches = keep_array(tables.matches, arrays);
  lexer.nearest = keep_array(lexer::nearest_matches(tables), arrays);
  lexer.starts = keep_array(tables.starts, arrays);
  for (std::size_t state = 0; state < tables.matches.size(); ++state)
    lexer.matches_nul = lexer.matches_nul || tables.after(state, 0) != 0;
  lexer.conditions = keep_machine(tables.conditions);
  lexer.groups = keep_machine(tables.groups);
  keep_endings(tables, lexer, arrays);
  keep_patterns(lexicon, lexer, arrays);
  keep_keywords(tables, lexer, arrays);
  return lexer;
}

}  // namespace takin::tables
