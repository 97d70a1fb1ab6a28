#include "grammar/lexer/tables.h"

#include <map>
#include <numeric>
#include <set>

#include "base/regular/subsets.h"
#include "grammar/lexer/closing.h"
#include "grammar/lexer/explosion.h"
#include "grammar/lexer/keywords.h"
#include "grammar/lexer/rivals.h"
#include "grammar/lexer/warnings.h"

namespace takin::lexer {
namespace {

using regular::Dfa;
using regular::FormulaId;
using regular::Letter;
using regular::Regex;
using regular::StateId;

// Returns the first byte of each class.
std::vector<Letter> classify_bytes(std::span<const Regex* const> regexes, LexerTables& tables) {
  std::set<std::vector<Letter>> sets;
  for (const Regex* regex : regexes) {
    for (const regular::Term& term : *regex) sets.insert(term.letters);
  }
  std::array<std::vector<bool>, 256> memberships;
  for (const std::vector<Letter>& set : sets) {
    for (std::vector<bool>& membership : memberships) membership.push_back(false);
    for (const Letter byte : set) memberships[byte].back() = true;
  }
  std::map<std::vector<bool>, std::uint8_t> classes;
  std::vector<Letter> firsts;
  for (Letter byte = 0; byte < memberships.size(); ++byte) {
    const auto [found, is_new] =
        classes.try_emplace(memberships[byte], static_cast<std::uint8_t>(firsts.size()));
    if (is_new) firsts.push_back(byte);
    tables.classes[byte] = found->second;
  }
  tables.class_count = firsts.size();
  return firsts;
}

std::uint16_t narrow(StateId state) {
  return static_cast<std::uint16_t>(raw(state));
}

LexerTables::Machine flatten(const Dfa& dfa) {
  LexerTables::Machine machine;
  for (const regular::State& state : dfa) {
    machine.outputs.push_back(static_cast<std::uint16_t>(state.output));
    for (const regular::Edge& edge : state.edges) machine.moves.push_back(narrow(edge.target));
  }
  return machine;
}

class TableBuilder {
public:
  TableBuilder(const Grammar& grammar, const Lexicon& lexicon, bool lists_all_endings,
               Diagnostics& diagnostics)
      : grammar_(grammar),
        lexicon_(lexicon),
        patterns_(lexicon.patterns),
        lists_all_endings_(lists_all_endings),
        diagnostics_(diagnostics) {}

  std::optional<LexerTables> run() && {
    if (patterns_.size() >= UINT16_MAX) {
      diagnostics_.error(patterns_.back().span, "a lexer has at most 65,534 literals and patterns");
      return std::nullopt;
    }
    tables_.folds_case = lexicon_.is_case_insensitive;
    tables_.traits.resize(patterns_.size());
    const std::vector<std::size_t> ranking = rank_patterns();
    subsets_.start({});
    for (const ModeId mode : lexicon_.modes.ids()) add_mode(mode, ranking);
    std::vector<const Regex*> regexes;
    for (const Entrant& entrant : entrants_) regexes.push_back(&patterns_[entrant.pattern].regex);
    alphabet_ = classify_bytes(regexes, tables_);
    std::optional<Dfa> dfa = subsets_.explore(alphabet_, most_states);
    if (!dfa || !add_conditions()) {
      std::vector<std::size_t> in_dfa;
      for (const Entrant& entrant : entrants_) in_dfa.push_back(entrant.pattern);
      report_explosion(grammar_, lexicon_, std::move(in_dfa), alphabet_, diagnostics_);
      return std::nullopt;
    }
    add_states(std::move(*dfa));
    if (!rejects_empty_string() || !add_groups()) return std::nullopt;
    add_keywords();
    if (lexicon_.is_contextual) mark_contested(lexicon_, tables_);
    return std::move(tables_);
  }

private:
  using Ending = LexerTables::Ending;
  enum class ListId : std::uint32_t {};

  // A pattern as one of the DFA's regexes. A keyword is there once for each word pattern that it
  // has.
  struct Entrant {
    std::size_t pattern;
    std::uint32_t word;
  };
  struct LookedUp {
    ModeId mode;
    KeywordRole role;
  };

  // The best first. The literals come first as it is.
  std::vector<std::size_t> rank_patterns() {
    std::vector<std::size_t> ranking(patterns_.size());
    std::iota(ranking.begin(), ranking.end(), 0);
    if (lexicon_.is_contextual) {
      std::stable_partition(ranking.begin(), ranking.end(),
                            [&](std::size_t i) { return patterns_[i].token != none<SymbolId>; });
    }
    for (std::uint32_t rank = 0; rank < ranking.size(); ++rank)
      tables_.traits[ranking[rank]].rank = rank;
    return ranking;
  }

  void add_mode(ModeId mode, std::span<const std::size_t> ranking) {
    std::vector<std::size_t> members;
    std::ranges::copy_if(ranking, std::back_inserter(members), [&](std::size_t i) {
      return std::ranges::count(patterns_[i].modes, mode) > 0;
    });
    std::map<std::size_t, KeywordRole> roles;
    for (KeywordRole& role : find_keywords(lexicon_, members, keyword_budget_))
      roles.emplace(role.literal, std::move(role));
    std::vector<std::uint32_t> regexes;
    for (const std::size_t member : members) {
      const auto role = roles.find(member);
      if (role != roles.end() && role->second.is_looked_up) {
        looked_up_.push_back({mode, std::move(role->second)});
      } else {
        regexes.push_back(
            regex_for({member, role == roles.end() ? Ending::no_keyword : role->second.word}));
      }
    }
    starts_.push_back(subsets_.start(regexes));
  }

  std::uint32_t regex_for(Entrant entrant) {
    const auto [known, is_new] = regex_numbers_.try_emplace({entrant.pattern, entrant.word});
    if (is_new) {
      const Pattern& pattern = patterns_[entrant.pattern];
      known->second = subsets_.add(pattern.regex, pattern.until.has_value());
      entrants_.push_back(entrant);
    }
    return known->second;
  }

  // Gives equivalent conditions one state, and so finds those that always or never hold.
  bool add_conditions() {
    const std::vector<FormulaId> open = subsets_.conditions();
    const std::optional<Dfa> tests = subsets_.explore_conditions(open, alphabet_, most_states);
    if (!tests) return false;
    const regular::Quotient merged = minimise(*tests);
    for (std::size_t i = 0; i < open.size(); ++i)
      conditions_[open[i]] = raw(merged.images[id_at<StateId>(i)]);
    tables_.conditions = flatten(merged.dfa);
    return true;
  }

  [[nodiscard]] std::vector<Ending> endings_of(StateId state) const {
    std::vector<Ending> endings;
    for (const auto& [regex, formula] : subsets_.matches(state)) {
      const auto [pattern, word] = entrants_[regex];
      if (const std::uint32_t condition = conditions_.at(formula); condition != 0)
        endings.push_back({static_cast<std::uint32_t>(pattern + 1), condition, word});
    }
    std::ranges::sort(endings, {},
                      [&](const Ending& one) { return tables_.traits[one.pattern - 1].rank; });
    if (lists_all_endings_) return endings;
    const auto sure = std::ranges::find(endings, Ending::always, &Ending::condition);
    if (sure != endings.end()) endings.erase(sure + 1, endings.end());
    for (Ending& ending : endings) ending.word = Ending::no_keyword;
    return endings;
  }

  void add_states(Dfa dfa) {
    Interner<ListId, Ending> lists;
    for (const StateId state : dfa.ids())
      dfa[state].output = raw(lists.intern(endings_of(state)).id);
    regular::Quotient merged = minimise(dfa);
    for (const StateId start : starts_) {
      StateId state = merged.images[start];
      // Keywords go by their modes' start states, so those must differ.
      if (!looked_up_.empty() && std::ranges::count(tables_.starts, narrow(state)) > 0 &&
          raw(state) != 0) {
        state = merged.dfa.add(merged.dfa[state]);
      }
      tables_.starts.push_back(narrow(state));
    }
    tables_.moves = flatten(merged.dfa).moves;
    for (const regular::State& state : merged.dfa) {
      const std::span<const Ending> endings = lists[ListId{state.output}];
      const auto sure = std::ranges::find(endings, Ending::always, &Ending::condition);
      tables_.matches.push_back(
          static_cast<std::uint16_t>(sure == endings.end() ? 0 : sure->pattern));
      tables_.endings.add(endings);
    }
  }

  bool rejects_empty_string() {
    const auto start = std::ranges::find_if(
        tables_.starts, [&](std::uint16_t one) { return !tables_.endings_in(one).empty(); });
    if (start == tables_.starts.end()) return true;
    const Pattern& pattern = patterns_[tables_.endings_in(*start)[0].pattern - 1];
    diagnostics_
        .error(pattern.span, describe_pattern(grammar_, pattern) + " matches the empty string")
        .help("a token needs a character at least: write + for *");
    return false;
  }

  bool add_groups() {
    Dfa all;
    for (std::size_t i = 0; i < patterns_.size(); ++i) {
      if (!patterns_[i].until) continue;
      const std::optional<Dfa> own =
          track_groups(patterns_[i], alphabet_, budget_, most_states - all.size(), diagnostics_);
      if (!own) return false;
      tables_.traits[i].opening = narrow(append(all, *own));
    }
    tables_.groups = flatten(all);
    return true;
  }

  void add_keywords() {
    for (const auto& [mode, role] : looked_up_) {
      tables_.keywords.push_back({keyword_text(lexicon_, patterns_[role.literal]),
                                  tables_.starts[raw(mode)],
                                  static_cast<std::uint32_t>(role.literal + 1), role.word});
      for (const std::size_t pattern : role.matched_by) {
        if (!patterns_[pattern].until) tables_.traits[pattern].has_keywords = true;
      }
    }
    std::ranges::sort(tables_.keywords, {}, [](const LexerTables::Keyword& keyword) {
      return std::tie(keyword.start, keyword.text);
    });
  }

  const Grammar& grammar_;
  const Lexicon& lexicon_;
  std::span<const Pattern> patterns_;
  bool lists_all_endings_;
  Diagnostics& diagnostics_;
  LexerTables tables_;
  Budget budget_{most_steps};
  Budget keyword_budget_{most_steps};
  regular::Subsets subsets_{budget_};
  std::vector<Entrant> entrants_;  // By regex.
  std::map<std::pair<std::size_t, std::uint32_t>, std::uint32_t> regex_numbers_;
  std::vector<LookedUp> looked_up_;
  std::vector<StateId> starts_;
  std::vector<Letter> alphabet_;
  std::map<FormulaId, std::uint32_t> conditions_;
};

}  // namespace

LexerTables build_tables(const Grammar& grammar, const Lexicon& lexicon, Diagnostics& diagnostics) {
  std::optional<LexerTables> tables =
      TableBuilder(grammar, lexicon, lexicon.is_contextual, diagnostics).run();
  if (!tables) return {};
  warn_of_patterns(grammar, lexicon, *tables, diagnostics);
  return std::move(*tables);
}

std::optional<LexerTables> tables_with_all_endings(const Grammar& grammar, const Lexicon& lexicon) {
  if (lexicon.is_contextual) return lexicon.tables;
  Diagnostics ignored;
  return TableBuilder(grammar, lexicon, true, ignored).run();
}

bool action_mentions(const Pattern& pattern, std::string_view word) {
  return pattern.action && std::ranges::any_of(pattern.action->parts, [&](const auto& part) {
           const auto* text = std::get_if<std::string>(&part);
           return text != nullptr && text->find(word) != std::string::npos;
         });
}

std::vector<std::uint16_t> nearest_matches(const LexerTables& tables) {
  std::vector<std::pair<StateId, StateId>> edges(tables.moves.size());
  for (std::size_t i = 0; i < edges.size(); ++i) {
    edges[i] = {StateId{tables.moves[i]}, id_at<StateId>(i / tables.class_count)};
  }
  const auto sources = Rows<StateId, StateId>::grouped(tables.matches.size(), edges);
  std::vector<std::uint16_t> nearest = tables.matches;
  for (const StateId state : sources.ids()) {
    if (nearest[raw(state)] == 0 && !tables.endings[state].empty())
      nearest[raw(state)] = static_cast<std::uint16_t>(tables.endings[state][0].pattern);
  }
  std::vector<StateId> queue;
  std::ranges::copy_if(sources.ids(), std::back_inserter(queue),
                       [&](StateId state) { return nearest[raw(state)] > 0; });
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (const StateId source : sources[queue[i]]) {
      if (nearest[raw(source)] > 0) continue;
      nearest[raw(source)] = nearest[raw(queue[i])];
      queue.push_back(source);
    }
  }
  return nearest;
}

}  // namespace takin::lexer
