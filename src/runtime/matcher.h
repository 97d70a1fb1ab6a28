// Which patterns match at a place, in linear time for all places together.
//
// The candidates at a place are each pattern's own longest match. One DFA finds them all. A match
// may carry a condition, which a second DFA tests on the text after it.
//
// A run can read far more than the token that is taken: with the tokens `a` and `a*b`, it reads all
// of "aaaa…" for each a. Reps, in "Maximal-Munch Tokenization in Linear Time", remembers the pairs
// of state and offset from which no match follows. Here the memo holds the matches that do follow,
// only for every 32nd offset, and only once a second long run comes over the same text.
#pragma once

#include <optional>
#include <unordered_map>
#include <utility>

#include "runtime/closing.h"
#include "runtime/keywords.h"

namespace takin::runtime::detail {

// Calls may come in any order, and may repeat.
class Matcher {
public:
  struct Match {
    std::uint32_t pattern;  // 0 for none, or one more than its index.
    std::uint32_t end;      // Nothing if the closing text of its %until never comes.
  };

  Matcher(const LexerTables& tables, std::string_view text) : tables_(tables), text_(text) {}

  // The best candidate.
  Match longest(std::uint32_t start, std::uint32_t begin) {
    Run run{start, begin, 0, begin};
    advance(run, size() - begin > stride ? begin + stride : size());
    if (run.state != 0 && !finish(run, begin)) return best_candidate(start, begin);
    const Ending& ending = tables_.endings[run.ending];
    if (ending.condition != Ending::always) return best_candidate(start, begin);
    const Match match{ending.pattern, run.end};
    if (match.pattern == 0) return match;
    const LexerTables::Pattern& pattern = tables_.patterns[match.pattern - 1];
    if (pattern.has_keywords != 0) {
      const LexerTables::Keyword* keyword = keyword_at(start, begin, match.end);
      if (keyword != nullptr) return {keyword->pattern, match.end};
    }
    return pattern.closing == nothing ? match : closed(match, begin);
  }

  // The best first. Only the tables of a contextual lexer know all the others. A pattern with
  // %until has no rivals. The result is good until the next call of either function.
  const std::vector<Match>& candidates(std::uint32_t start, std::uint32_t begin) {
    if (std::exchange(listed_, key_of(start, begin)) == key_of(start, begin)) return candidates_;
    find_all(start, begin);
    add_keywords(start, begin);
    candidates_.clear();
    for (const Found& one : found_) {
      const auto rules_it_out = [&](const Found& other) { return other.rules_out(one); };
      if (std::none_of(found_.begin(), found_.end(), rules_it_out))
        candidates_.push_back(one.match);
    }
    std::sort(candidates_.begin(), candidates_.end(), [&](Match one, Match other) {
      return one.end != other.end ? one.end > other.end
                                  : pattern_of(one).rank < pattern_of(other).rank;
    });
    if (!candidates_.empty() && pattern_of(candidates_[0]).closing != nothing)
      candidates_.assign(1, closed(candidates_[0], begin));
    return candidates_;
  }

  // The first place where a longer match would have been %skip text, had the input not ended.
  std::optional<Span> runaway;

private:
  using Ending = LexerTables::Ending;
  using Key = std::uint64_t;
  static constexpr std::uint32_t stride = 32;

  struct Run {
    std::uint32_t state;
    std::uint32_t at;
    std::uint32_t ending;  // The best of the last state that had any.
    std::uint32_t end;
  };
  struct Found {
    Match match;
    std::uint32_t word;  // As in Ending.

    // A keyword is reserved, and is never cut off a longer word.
    [[nodiscard]] bool rules_out(const Found& other) const {
      if (match.end == other.match.end) return word == other.match.pattern;
      return match.end > other.match.end && other.word != nothing &&
             (word != nothing || match.pattern == other.word);
    }
  };

  static Key key_of(std::uint32_t state, std::uint32_t at) { return Key{at} << 16 | state; }
  [[nodiscard]] std::uint32_t size() const { return narrow(text_.size()); }
  [[nodiscard]] const LexerTables::Pattern& pattern_of(Match match) const {
    return tables_.patterns[match.pattern - 1];
  }

  // While the state stays the same, no load waits for the one before it.
  void advance(Run& run, std::uint32_t limit) const {
    const auto* const bytes = reinterpret_cast<const unsigned char*>(text_.data());
    if (run.at == limit) return;
    std::uint32_t next = tables_.after(run.state, text_[run.at]);
    while ((run.state = next) != 0) {
      const std::uint16_t* const row = &tables_.moves[std::size_t{run.state} * tables_.class_count];
      while (++run.at != limit && (next = row[tables_.classes[bytes[run.at]]]) == run.state) {
      }
      if (const std::uint32_t ending = tables_.first_endings[run.state]; ending != 0) {
        run.ending = ending;
        run.end = run.at;
      }
      if (run.at == limit) return;
    }
  }

  // Takes a long run to its end, unless one in the same state has been there before.
  bool finish(Run& run, std::uint32_t begin) {
    if (run.at != size()) {
      if (read_to_.empty()) read_to_.resize(tables_.matches.size);
      std::uint32_t& read_to = read_to_[run.state];
      if (run.at < read_to) return false;
      advance(run, size());
      read_to = run.at;
    }
    note_runaway(run.state, {begin, run.end});
    return true;
  }

  // A run has stopped in `state`, and its longest match is `matched`.
  void note_runaway(std::uint32_t state, Span matched) {
    if (state == 0 || matched.end == matched.begin || matched.end == size()) return;
    if (tables_.patterns[tables_.nearest[state] - 1].token != nothing) return;
    if (!runaway || matched.begin < runaway->begin) runaway = Span{matched.begin, matched.end + 1};
  }

  Match best_candidate(std::uint32_t start, std::uint32_t begin) {
    const std::vector<Match>& all = candidates(start, begin);
    return all.empty() ? Match{0, begin} : all[0];
  }

  // Leaves each pattern's longest match in `found_`.
  void find_all(std::uint32_t state, std::uint32_t begin) {
    found_.clear();
    passed_.clear();
    std::uint32_t at = begin;
    while (state != 0 && at < size()) {
      state = tables_.after(state, text_[at++]);
      at = note_endings(state, at);
      if (state != 0 && at % stride == 0 && recall(state, at)) state = 0;
    }
    std::uint32_t end = begin;
    for (const Found& one : found_) end = std::max(end, one.match.end);
    note_runaway(state, {begin, end});
    if (passed_.size() < 2) return;
    const Span stored{narrow(stored_.size()), narrow(stored_.size() + found_.size())};
    stored_.insert(stored_.end(), found_.begin(), found_.end());
    for (const Key key : passed_) runs_.emplace(key, stored);
  }

  // Without conditions, only the last offset in a state matters, so it goes on to that or to the
  // next stride, and returns where it is.
  std::uint32_t note_endings(std::uint32_t state, std::uint32_t at) {
    const Ending* const first = &tables_.endings[tables_.first_endings[state]];
    const Ending* last = first;
    while (last->pattern != 0 && last->condition == Ending::always) ++last;
    while (last->pattern == 0 && state != 0 && at % stride != 0 && at < size() &&
           tables_.after(state, text_[at]) == state) {
      ++at;
    }
    for (const Ending* ending = first; ending->pattern != 0; ++ending) {
      if (holds(ending->condition, at)) note({{ending->pattern, at}, ending->word});
    }
    return at;
  }

  void note(Found found) {
    for (Found& known : found_) {
      if (known.match.pattern != found.match.pattern) continue;
      known = found;
      return;
    }
    found_.push_back(found);
  }

  // Whether a run has gone on from here before. Its matches are then this one's too.
  bool recall(std::uint32_t state, std::uint32_t at) {
    passed_.push_back(key_of(state, at));
    const auto known = runs_.find(passed_.back());
    if (known == runs_.end()) return false;
    for (std::uint32_t i = known->second.begin; i < known->second.end; ++i) {
      if (stored_[i].match.end > at) note(stored_[i]);
    }
    return true;
  }

  bool holds(std::uint32_t condition, std::uint32_t at) {
    if (condition == Ending::always) return true;
    tested_.clear();
    while (condition > Ending::always && at < size()) {
      condition = tables_.after(tables_.conditions, condition, text_[at++]);
      if (condition <= Ending::always || at % stride != 0) continue;
      tested_.push_back(key_of(condition, at));
      const auto known = outcomes_.find(tested_.back());
      if (known != outcomes_.end()) condition = known->second;
    }
    const std::uint32_t outcome = tables_.conditions.outputs[condition];
    if (tested_.size() > 1) {
      for (const Key key : tested_) outcomes_.emplace(key, outcome);
    }
    return outcome != 0;
  }

  [[nodiscard]] const LexerTables::Keyword* keyword_at(std::uint32_t start, std::uint32_t begin,
                                                       std::uint32_t end) const {
    return find_keyword(tables_, start, {text_.data() + begin, end - begin});
  }

  void add_keywords(std::uint32_t start, std::uint32_t begin) {
    for (std::size_t i = found_.size(); i-- > 0;) {
      const Match match = found_[i].match;
      if (pattern_of(match).has_keywords == 0) continue;
      const LexerTables::Keyword* keyword = keyword_at(start, begin, match.end);
      if (keyword != nullptr) note({{keyword->pattern, match.end}, keyword->word});
    }
  }

  Match closed(Match opening, std::uint32_t begin) {
    const Key key = key_of(opening.pattern, begin);
    if (const auto known = closed_.find(key); known != closed_.end())
      return {opening.pattern, known->second};
    const std::uint32_t end =
        find_closing(tables_, pattern_of(opening), text_, {begin, opening.end});
    if (end - begin > 4 * stride) closed_.emplace(key, end);
    return {opening.pattern, end};
  }

  const LexerTables& tables_;
  std::string_view text_;
  std::vector<std::uint32_t> read_to_;  // By the state that a long run had after its first stride.

  std::vector<Found> found_;
  std::vector<Match> candidates_;
  Key listed_ = UINT64_MAX;  // The place that they are for.

  std::vector<Key> passed_;
  std::unordered_map<Key, Span> runs_;  // Each has its matches in `stored_`.
  std::vector<Found> stored_;
  std::vector<Key> tested_;
  std::unordered_map<Key, std::uint32_t> outcomes_;
  std::unordered_map<Key, std::uint32_t> closed_;
};

}  // namespace takin::runtime::detail
