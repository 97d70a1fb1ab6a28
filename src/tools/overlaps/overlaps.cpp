#include "tools/overlaps/overlaps.h"

#include <map>
#include <set>

#include "grammar/lexer/tables.h"
#include "tools/overlaps/clashes.h"

namespace takin::overlaps {
namespace {

using Kind = Overlap::Kind;
using Stacks = analysis::NextTokens::Stacks;

TokenSet keyword_tokens(const Grammar& grammar, const Lexicon& lexicon) {
  TokenSet keywords = grammar.no_tokens();
  const LexerTables& tables = lexicon.tables;
  for (const LexerTables::Keyword& keyword : tables.keywords)
    keywords.insert(lexicon.patterns[keyword.pattern - 1].token);
  for (const regular::StateId state : tables.endings.ids()) {
    for (const LexerTables::Ending& ending : tables.endings[state]) {
      if (ending.word != LexerTables::Ending::no_keyword)
        keywords.insert(lexicon.patterns[ending.pattern - 1].token);
    }
  }
  return keywords;
}

class OverlapFinder {
public:
  OverlapFinder(const Grammar& grammar, const Lexicon& lexicon, const analysis::ParserTable& parser,
                const Effort& effort)
      : grammar_(grammar),
        lexicon_(lexicon),
        parser_(parser),
        same_line_(lexicon.layout.same_line),
        next_tokens_(grammar, parser),
        keywords_(keyword_tokens(grammar, lexicon)),
        budget_(effort.budget(10'000'000)) {}

  Overlaps run() && {
    const std::vector<Clash> clashes =
        with_share([&](Budget& budget) { return find_clashes(lexicon_, next_tokens_, budget); });
    for (const Clash& clash : clashes) examine(clash);
    if (same_line_ != none<SymbolId>) {
      for (const SymbolId token : next_tokens_.followers(same_line_)) examine_same_line(token);
    }
    std::ranges::stable_sort(overlaps_.found, {}, [](const Overlap& one) {
      return std::pair(one.kind != Kind::only_loser_fits, one.where.begin);
    });
    overlaps_.is_complete = overlaps_.is_complete && !budget_.is_spent();
    return std::move(overlaps_);
  }

private:
  using Judge = std::function<bool(const Sentence& before, const Stacks& stacks)>;

  // No one search may starve the others.
  template <class Search>
  std::invoke_result_t<Search, Budget&> with_share(Search search) {
    return budget_.lend(budget_.left() / 3, [&](Budget& share) {
      auto result = search(share);
      if (share.is_spent()) overlaps_.is_complete = false;
      return result;
    });
  }

  // Whether `judge` accepts one of the first few inputs that the search offers.
  bool search(const Sentence& one, const Sentence& other, bool takes_other, const Judge& judge) {
    constexpr std::size_t most_offers = 40;
    std::size_t offers = 0;
    bool is_found = false;
    const auto is_enough = [&](const Sentence& before) {
      const auto stacks = next_tokens_.after({{lr::start_state}}, before, budget_);
      is_found = stacks && judge(before, *stacks);
      return is_found || ++offers == most_offers;
    };
    return !budget_.is_spent() && with_share([&](Budget& budget) {
      next_tokens_.search(one, other, takes_other, is_enough, budget);
      return is_found;
    });
  }

  // The tokens as they are, and after the %same-line that the lexer may put before them.
  [[nodiscard]] std::vector<Sentence> ways_to_give(const Sentence& tokens) const {
    std::vector<Sentence> ways{tokens};
    if (same_line_ != none<SymbolId> && next_tokens_.followers(same_line_).contains(tokens[0])) {
      ways.push_back({same_line_});
      ways.back().insert(ways.back().end(), tokens.begin(), tokens.end());
    }
    return ways;
  }

  std::optional<Stacks> after(const Stacks& stacks, const Sentence& tokens) {
    Stacks all;
    for (const Sentence& way : ways_to_give(tokens)) {
      const std::optional<Stacks> some = next_tokens_.after(stacks, way, budget_);
      if (!some) return std::nullopt;
      all.insert(all.end(), some->begin(), some->end());
    }
    return all;
  }

  [[nodiscard]] ModeId mode_after(const Sentence& tokens) const {
    std::vector<ModeId> modes{default_mode};
    if (lexicon_.modes.size() == 1) return default_mode;
    for (const SymbolId token : tokens) {
      const auto pattern = std::ranges::find_if(lexicon_.patterns, [&](const Pattern& one) {
        return one.token == token && std::ranges::count(one.modes, modes.back()) > 0;
      });
      if (pattern == lexicon_.patterns.end()) continue;
      if (pattern->pops && modes.size() > 1) modes.pop_back();
      if (pattern->pushes != none<ModeId>) modes.push_back(pattern->pushes);
    }
    return modes.back();
  }

  // Whether some token can follow the one reading and not the other.
  bool loses_sentence(const Stacks& lost, const Stacks& won, SymbolId last) {
    const TokenSet& followers = next_tokens_.followers(last);
    return std::any_of(followers.begin(), followers.end(), [&](SymbolId token) {
      const auto of_lost = next_tokens_.after(lost, {&token, 1}, budget_);
      if (token == error_token || !of_lost || of_lost->empty()) return false;
      const auto of_won = next_tokens_.after(won, {&token, 1}, budget_);
      return of_won && of_won->empty();
    });
  }

  [[nodiscard]] auto key_of(const Clash& clash, Kind kind) const {
    const auto group = [&](SymbolId one) { return keywords_.contains(one) ? end_token : one; };
    return std::tuple(kind, group(lexicon_.patterns[clash.winner].token), group(clash.lost[0]));
  }

  // Nothing if it is not worth a word.
  std::optional<Kind> kind_at(const Clash& clash, const Stacks& stacks) {
    const Pattern& winner = lexicon_.patterns[clash.winner];
    const std::optional<Stacks> lost = after(stacks, clash.lost);
    const std::optional<Stacks> won = after(stacks, {winner.token});
    if (!lost || !won || lost->empty()) return std::nullopt;
    if (won->empty()) {
      if (lexicon_.is_contextual && !winner.until) return std::nullopt;
      return Kind::only_loser_fits;
    }
    if (!winner.is_literal || clash.lost.size() == 1) return Kind::both_fit;
    // A literal is there to be found in a pattern's text, as "${" is in that of a string.
    if (!lexicon_.patterns[clash.loser].is_literal) return std::nullopt;
    const std::optional<Stacks> after_all = after_rest(*won, clash);
    if (after_all && !loses_sentence(*lost, *after_all, clash.lost.back())) return std::nullopt;
    return Kind::both_fit;
  }

  // Goes on over the text that the winner leaves. Nothing unless that is made of literals.
  std::optional<Stacks> after_rest(std::optional<Stacks> stacks, const Clash& clash) {
    std::string_view rest = std::string_view(clash.text).substr(clash.taken);
    const auto length_in_rest = [&](const Pattern& one) {
      return rest.starts_with(one.text) ? one.text.size() : 0;
    };
    while (stacks && !rest.empty()) {
      const Pattern& literal = *std::ranges::max_element(lexicon_.patterns, {}, length_in_rest);
      if (length_in_rest(literal) == 0) return std::nullopt;
      rest.remove_prefix(literal.text.size());
      stacks = after(*stacks, {literal.token});
    }
    return stacks;
  }

  // Whether any stack is as asked for the first tokens alone. That spares most searches.
  bool is_possible(SymbolId loser, SymbolId winner, bool takes_winner) {
    const auto [known, is_new] = possible_.try_emplace({loser, winner, takes_winner});
    if (is_new) {
      known->second = search_all({loser}, winner, takes_winner,
                                 [](const Sentence&, const Stacks&) { return true; });
    }
    return known->second;
  }

  bool search_all(const Sentence& lost, SymbolId winner, bool takes_winner, const Judge& judge) {
    for (const Sentence& one : ways_to_give(lost)) {
      for (const Sentence& other : ways_to_give({winner})) {
        if (search(one, other, takes_winner, judge)) return true;
      }
    }
    return false;
  }

  void examine(const Clash& clash) {
    const Pattern& winner = lexicon_.patterns[clash.winner];
    // While a decider or a fork reads ahead, the two may fit on different stacks.
    const bool has_several_stacks = parser_.forks || !parser_.table.deciders.empty();
    const bool wins_unasked = !lexicon_.is_contextual || winner.until.has_value();
    for (const bool takes_winner : {true, false}) {
      const Kind wanted = takes_winner || !wins_unasked ? Kind::both_fit : Kind::only_loser_fits;
      if (!takes_winner && !wins_unasked && !has_several_stacks) continue;
      if (reported_.contains(key_of(clash, wanted))) continue;
      if (!is_possible(clash.lost[0], winner.token, takes_winner)) continue;
      search_all(clash.lost, winner.token, takes_winner,
                 [&](const Sentence& before, const Stacks& stacks) {
                   return mode_after(before) == clash.mode &&
                          report(clash, before, stacks) == wanted;
                 });
    }
  }

  std::optional<Kind> report(const Clash& clash, const Sentence& before, const Stacks& stacks) {
    const Pattern& winner = lexicon_.patterns[clash.winner];
    const std::optional<Kind> kind = kind_at(clash, stacks);
    if (kind && reported_.insert(key_of(clash, *kind)).second) {
      overlaps_.found.push_back({*kind, winner.token, winner.span,
                                 *kind == Kind::only_loser_fits && !winner.until, before,
                                 clash.lost, clash.text, clash.taken});
    }
    return kind;
  }

  // One for each rule whose %same-line wins.
  void examine_same_line(SymbolId token) {
    const Sentence marked{same_line_, token};
    search(marked, {token}, true, [&](const Sentence& before, const Stacks& stacks) {
      const auto won = next_tokens_.after(stacks, marked, budget_);
      const auto lost = next_tokens_.after(stacks, {&token, 1}, budget_);
      const auto at_mark = next_tokens_.after(stacks, {&same_line_, 1}, budget_);
      if (!won || won->empty() || !lost || lost->empty()) return false;
      const ItemId item = parser_.table.automaton[at_mark->front().back()].kernel.front();
      const Span rule = grammar_[grammar_.rule_of(item)].span;
      if (same_line_rules_.insert(rule.begin).second)
        overlaps_.found.push_back({Kind::same_line, same_line_, rule, false, before, {token}});
      return false;
    });
  }

  const Grammar& grammar_;
  const Lexicon& lexicon_;
  const analysis::ParserTable& parser_;
  SymbolId same_line_;
  analysis::NextTokens next_tokens_;
  TokenSet keywords_;
  Budget budget_;
  std::map<std::tuple<SymbolId, SymbolId, bool>, bool> possible_;
  std::set<std::tuple<Kind, SymbolId, SymbolId>> reported_;
  std::set<std::uint32_t> same_line_rules_;
  Overlaps overlaps_;
};

}  // namespace

Overlaps find_overlaps(const Specification& specification, const analysis::ParserTable& parser,
                       const Effort& effort) {
  Lexicon lexicon = specification.semantics.lexicon;
  std::optional<LexerTables> tables;
  if (effort.level > 0) tables = lexer::tables_with_all_endings(specification.grammar, lexicon);
  if (!tables) return {{}, false};
  lexicon.tables = std::move(*tables);
  return OverlapFinder(specification.grammar, lexicon, parser, effort).run();
}

}  // namespace takin::overlaps
