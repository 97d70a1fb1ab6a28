#include "tools/overlaps/clashes.h"

#include <map>
#include <set>

#include "base/text.h"
#include "grammar/lexer/examples.h"
#include "runtime/matcher.h"
#include "tables/lexer_arrays.h"

namespace takin::overlaps {
namespace {

using runtime::detail::Matcher;

class ClashFinder {
public:
  ClashFinder(const Lexicon& lexicon, const runtime::detail::LexerTables& machine, ModeId mode,
              const analysis::NextTokens& next_tokens, Budget& budget, std::vector<Clash>& clashes)
      : lexicon_(lexicon),
        tables_(lexicon.tables),
        machine_(machine),
        mode_(mode),
        start_(tables_.starts[raw(mode)]),
        next_tokens_(next_tokens),
        budget_(budget),
        clashes_(clashes),
        has_gaps_(std::ranges::any_of(lexicon.patterns, [&](const Pattern& one) {
          return one.token == none<SymbolId> && std::ranges::count(one.modes, mode) > 0;
        })) {}

  void run() && {
    gather_samples();
    for (const Sample& sample : samples_) find_ties(sample);
    std::set<std::pair<std::size_t, std::uint32_t>> tried;
    for (const Sample& sample : samples_) {
      const Pattern& pattern = lexicon_.patterns[sample.pattern];
      if (pattern.pops || pattern.pushes != none<ModeId> || pattern.until) continue;
      if (tried.emplace(sample.pattern, sample.state).second) find_longer(sample);
    }
  }

private:
  // A text that a token's pattern matches.
  struct Sample {
    std::size_t pattern;
    std::string text;
    std::uint32_t state;
  };
  // Some tokens with no space between them, and the state of a run over all their text.
  struct Reading {
    std::string text;
    Sentence tokens;
    std::uint32_t state;
  };

  [[nodiscard]] SymbolId token_of(std::size_t pattern) const {
    return lexicon_.patterns[pattern].token;
  }

  std::vector<Matcher::Match> candidates_in(std::string_view text) {
    budget_.spend(1 + text.size());
    return Matcher(machine_, text).candidates(start_, 0);
  }

  [[nodiscard]] std::uint32_t after(std::uint32_t state, std::string_view text) const {
    for (const char byte : text) state = machine_.after(state, byte);
    return state;
  }

  // For each state that matches, a shortest text, and one for each first character in ASCII.
  void gather_samples() {
    std::set<std::string> seen;
    const auto add = [&](const std::string& text) {
      if (seen.insert(text).second) add_samples(text);
    };
    const auto add_from = [&](std::uint16_t state, const std::string& prefix) {
      const lexer::ShortestTexts texts(tables_, state);
      budget_.spend(texts.states().size() * tables_.class_count / 64);
      for (const std::uint16_t end : texts.states()) {
        if (!tables_.endings_in(end).empty() && !budget_.is_spent()) add(prefix + texts.of(end));
      }
    };
    add_from(start_, "");
    for (const LexerTables::Keyword& keyword : lexer::keywords_in(tables_, start_))
      add(keyword.text);
    for (const char first : lexer::legible_classes(tables_)) {
      const auto state = static_cast<std::uint16_t>(machine_.after(start_, first));
      if (state == 0 || !is_ascii(first) || budget_.is_spent()) continue;
      add({first});
      add_from(state, {first});
    }
    std::ranges::copy_if(lexer::legible_bytes(), std::back_inserter(first_bytes_),
                         [&](char byte) { return by_first_byte_.contains(byte); });
  }

  void add_samples(const std::string& text) {
    const std::uint32_t state = after(start_, text);
    std::vector<std::size_t> patterns;
    for (const LexerTables::Ending& ending : tables_.endings_in(state)) {
      if (ending.condition != LexerTables::Ending::always) patterns.push_back(ending.pattern - 1);
    }
    for (const Matcher::Match match : candidates_in(text)) {
      if (match.end >= text.size()) patterns.push_back(match.pattern - 1);
    }
    sort_unique(patterns);
    for (const std::size_t pattern : patterns) {
      if (token_of(pattern) == none<SymbolId>) continue;
      by_first_byte_[text[0]].push_back(samples_.size());
      samples_.push_back({pattern, text, state});
    }
  }

  // With lookahead, two patterns may tie only before some character.
  void find_ties(const Sample& sample) {
    const Sentence lost{token_of(sample.pattern)};
    add_clashes(sample, sample.text, lost);
    const auto is_sure = [](const auto& one) {
      return one.condition == LexerTables::Ending::always;
    };
    if (std::ranges::all_of(tables_.endings_in(sample.state), is_sure)) return;
    for (const char next : lexer::legible_classes(tables_)) {
      if (is_ascii(next)) add_clashes(sample, sample.text + next, lost);
    }
  }

  // Breadth first, until some pattern matches more than the loser.
  void find_longer(const Sample& loser) {
    constexpr std::size_t most_tokens = 4;
    std::vector<Reading> readings{{loser.text, {token_of(loser.pattern)}, loser.state}};
    std::set<std::pair<std::uint32_t, SymbolId>> seen;
    for (std::size_t i = 0; i < readings.size() && !budget_.is_spent(); ++i) {
      const Reading shorter = readings[i];
      for (const Sample* sample : samples_after(shorter)) {
        const auto [state, matches] = run_over(shorter.state, sample->text);
        const SymbolId token = token_of(sample->pattern);
        const bool goes_on = state != 0 && shorter.tokens.size() + 1 < most_tokens;
        if (!matches && (!goes_on || !seen.emplace(state, token).second)) continue;
        Reading longer{shorter.text + sample->text, shorter.tokens, state};
        longer.tokens.push_back(token);
        if (matches) {
          add_clashes(loser, longer.text, longer.tokens);
        } else {
          readings.push_back(std::move(longer));
        }
      }
    }
  }

  std::vector<const Sample*> samples_after(const Reading& reading) {
    const auto is_wordy = [](char c) { return is_word_character(c) || !is_ascii(c); };
    const TokenSet& followers = next_tokens_.followers(reading.tokens.back());
    std::vector<const Sample*> samples;
    budget_.spend(first_bytes_.size() / 8);
    for (const char first : first_bytes_) {
      if (machine_.after(reading.state, first) == 0) continue;
      if (has_gaps_ && is_wordy(reading.text.back()) && is_wordy(first)) continue;
      const std::vector<std::size_t>& indices = by_first_byte_[first];
      budget_.spend(1 + indices.size() / 4);
      for (const std::size_t index : indices) {
        if (followers.contains(token_of(samples_[index].pattern)))
          samples.push_back(&samples_[index]);
      }
    }
    std::ranges::stable_sort(samples, {}, [](const Sample* one) { return one->text.size(); });
    return samples;
  }

  // The last state, and whether anything matches on the way.
  [[nodiscard]] std::pair<std::uint32_t, bool> run_over(std::uint32_t state,
                                                        std::string_view text) const {
    bool matches = false;
    for (const char byte : text) {
      state = machine_.after(state, byte);
      matches = matches || machine_.first_endings[state] != 0;
    }
    return {state, matches};
  }

  void add_clashes(const Sample& loser, const std::string& text, const Sentence& lost) {
    constexpr std::size_t most_per_pair = 16;
    const std::vector<Matcher::Match> candidates = candidates_in(text);
    auto last = std::ranges::find(candidates, loser.pattern + 1, &Matcher::Match::pattern);
    const bool is_overruled =
        !candidates.empty() && lexicon_.patterns[candidates[0].pattern - 1].until.has_value();
    if (last == candidates.end() ? !is_overruled : last->end != loser.text.size()) return;
    if (!lexicon_.is_contextual) last = std::min(last, candidates.begin() + 1);
    for (auto match = candidates.begin(); match != last; ++match) {
      const std::size_t winner = match->pattern - 1;
      if (token_of(winner) == none<SymbolId>) return;
      const bool is_tie = is_overruled || match->end == loser.text.size();
      if (token_of(winner) == lost[0] || (lost.size() == 1 && !is_tie)) continue;
      std::set<Sentence>& known = readings_[{winner, loser.pattern}];
      if (known.size() == most_per_pair || known.contains({lost[0]})) continue;
      if (!known.insert(lost).second) continue;
      clashes_.push_back({mode_, winner, loser.pattern, text,
                          std::min<std::size_t>(match->end, text.size()), lost});
    }
  }

  const Lexicon& lexicon_;
  const LexerTables& tables_;
  const runtime::detail::LexerTables& machine_;
  ModeId mode_;
  std::uint16_t start_;
  const analysis::NextTokens& next_tokens_;
  Budget& budget_;
  std::vector<Clash>& clashes_;
  bool has_gaps_;
  std::vector<Sample> samples_;
  std::map<char, std::vector<std::size_t>> by_first_byte_;
  std::string first_bytes_;  // The most legible first.
  std::map<std::pair<std::size_t, std::size_t>, std::set<Sentence>> readings_;
};

}  // namespace

std::vector<Clash> find_clashes(const Lexicon& lexicon, const analysis::NextTokens& next_tokens,
                                Budget& budget) {
  tables::KeptArrays arrays;
  const runtime::detail::LexerTables machine = tables::lexer_arrays(lexicon, arrays);
  std::vector<Clash> clashes;
  for (const ModeId mode : lexicon.modes.ids())
    ClashFinder(lexicon, machine, mode, next_tokens, budget, clashes).run();
  std::ranges::stable_sort(clashes, {}, [](const Clash& one) {
    return std::tuple(one.lost.size(), one.taken < one.text.size(), one.text.size());
  });
  return clashes;
}

}  // namespace takin::overlaps
