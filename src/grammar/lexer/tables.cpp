#include "grammar/lexer/tables.h"

#include <fmt/core.h>

#include <map>
#include <numeric>
#include <set>

#include "base/regular/dfa.h"
#include "grammar/words.h"

namespace takin::lexer {
namespace {

using regular::Dfa;
using regular::Letter;
using regular::Regex;
using regular::StateId;

constexpr std::size_t most_states = 60'000;
constexpr std::int64_t most_steps = 40'000'000;

// Returns the first byte of each class.
std::vector<Letter> classify_bytes(std::span<const Pattern> patterns, LexerTables& tables) {
  std::set<std::vector<Letter>> sets;
  for (const Pattern& pattern : patterns) {
    for (const regular::Term& term : pattern.regex) sets.insert(term.letters);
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

class TableBuilder {
public:
  TableBuilder(const Grammar& grammar, const Lexicon& lexicon, Diagnostics& diagnostics)
      : grammar_(grammar),
        lexicon_(lexicon),
        patterns_(lexicon.patterns),
        diagnostics_(diagnostics),
        alphabet_(classify_bytes(patterns_, tables_)) {}

  LexerTables run() && {
    Dfa all;
    regular::State dead;
    for (const Letter letter : alphabet_) dead.edges.push_back({letter, regular::start_state});
    all.add(dead);
    std::vector<StateId> starts;
    for (const ModeId mode : lexicon_.modes.ids()) {
      const std::vector<std::size_t> members = patterns_in(mode);
      const std::optional<Dfa> dfa = match_any(members, budget_);
      if (!dfa || all.size() + dfa->size() > most_states) {
        report_explosion(members);
        return {};
      }
      if (const std::uint32_t match = (*dfa)[regular::start_state].output; match > 0) {
        diagnostics_
            .error(patterns_[match - 1].span, describe(match - 1) + " matches the empty string")
            .help("a token needs a character at least: write + for *");
        return {};
      }
      starts.push_back(append(all, *dfa));
    }
    const regular::Quotient merged = minimise(all);
    for (const regular::State& state : merged.dfa) {
      tables_.matches.push_back(static_cast<std::uint16_t>(state.output));
      for (const regular::Edge& edge : state.edges) tables_.moves.push_back(narrow(edge.target));
    }
    for (const StateId start : starts) tables_.starts.push_back(narrow(merged.images[start]));
    warn_of_hidden_patterns();
    warn_of_tokens_without_patterns();
    return std::move(tables_);
  }

private:
  static std::uint16_t narrow(StateId state) { return static_cast<std::uint16_t>(raw(state)); }

  [[nodiscard]] std::string describe(std::size_t index) const {
    const Pattern& pattern = patterns_[index];
    if (pattern.token == none<SymbolId>) return "this %skip pattern";
    return pattern.is_literal ? display_name(grammar_, pattern.token)
                              : "the pattern of " + grammar_[pattern.token].name;
  }

  [[nodiscard]] std::vector<std::size_t> patterns_in(ModeId mode) const {
    std::vector<std::size_t> members;
    for (std::size_t i = 0; i < patterns_.size(); ++i) {
      if (std::ranges::count(patterns_[i].modes, mode) > 0) members.push_back(i);
    }
    return members;
  }

  // Its outputs are those of LexerTables::matches.
  std::optional<Dfa> match_any(std::span<const std::size_t> members, Budget& budget) const {
    std::vector<Regex> regexes(members.size());
    for (std::size_t i = 0; i < members.size(); ++i) regexes[i] = patterns_[members[i]].regex;
    std::optional<Dfa> dfa = determinise(regexes, alphabet_, budget, most_states);
    if (!dfa) return dfa;
    for (regular::State& state : *dfa) {
      state.output = state.output == members.size()
                         ? 0
                         : static_cast<std::uint32_t>(members[state.output] + 1);
    }
    return dfa;
  }

  // Blames the pattern that explodes by itself, or else the largest.
  void report_explosion(std::span<const std::size_t> members) {
    std::size_t worst = members.empty() ? 0 : members.back();
    std::size_t largest = 0;
    Budget budget(most_steps);
    for (const std::size_t& member : members) {
      if (patterns_[member].is_literal) continue;
      const std::optional<Dfa> alone = match_any({&member, 1}, budget);
      if (!alone || alone->size() > largest) worst = member;
      if (!alone) break;
      largest = std::max(largest, alone->size());
    }
    diagnostics_.error(patterns_[worst].span, describe(worst) + " makes the lexer's DFA too large")
        .help("a count after an overlapping loop, as in [ab]*a[ab]{20}, doubles it with each step");
  }

  void warn_of_hidden_patterns() {
    std::vector<bool> wins(patterns_.size() + 1);
    for (const std::uint16_t match : tables_.matches) wins[match] = true;
    for (std::size_t i = 0; i < patterns_.size(); ++i) {
      if (wins[i + 1]) continue;
      Diagnostic& warning =
          diagnostics_.warn(Warning::other, patterns_[i].span, describe(i) + " can never match");
      if (const std::size_t match = winner_over(i); match > 0) {
        warning.note(patterns_[match - 1].span, describe(match - 1) + " takes its text first");
      }
    }
  }

  // What the lexer makes of a shortest text of the pattern.
  std::size_t winner_over(std::size_t index) {
    const std::optional<Dfa> alone = match_any({&index, 1}, budget_);
    if (!alone) return 0;
    IdVector<StateId, std::uint16_t> reached(alone->size(), 0);
    reached[regular::start_state] = tables_.starts[raw(patterns_[index].modes.front())];
    // The states are numbered breadth first.
    for (const StateId id : alone->ids()) {
      if ((*alone)[id].output > 0) return tables_.matches[reached[id]];
      for (const auto& [letter, target] : (*alone)[id].edges) {
        if (reached[target] == 0) reached[target] = tables_.after(reached[id], letter);
      }
    }
    return 0;
  }

  void warn_of_tokens_without_patterns() {
    TokenSet matched = grammar_.no_tokens();
    for (const Pattern& pattern : patterns_) {
      if (pattern.token != none<SymbolId>) matched.insert(pattern.token);
    }
    for (const SymbolId token : grammar_.terminals()) {
      if (matched.contains(token) || grammar_.uses_of(token).empty()) continue;
      if (lexicon_.layout.makes(token)) continue;
      const Symbol& symbol = grammar_[token];
      const auto returns_it = [&](const Pattern& one) {
        return action_mentions(one, "return") && action_mentions(one, symbol.name);
      };
      if (std::ranges::any_of(patterns_, returns_it)) continue;
      diagnostics_
          .warn(Warning::other, symbol.span, symbol.name + " can never match: it has no pattern")
          .help(fmt::format("write %token {0} /regex/ or %token {0} \"text\"", symbol.name));
    }
  }

  const Grammar& grammar_;
  const Lexicon& lexicon_;
  std::span<const Pattern> patterns_;
  Diagnostics& diagnostics_;
  LexerTables tables_;
  std::vector<Letter> alphabet_;
  Budget budget_{most_steps};
};

}  // namespace

LexerTables build_tables(const Grammar& grammar, const Lexicon& lexicon, Diagnostics& diagnostics) {
  return TableBuilder(grammar, lexicon, diagnostics).run();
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
