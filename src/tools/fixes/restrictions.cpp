#include "tools/fixes/restrictions.h"

#include <fmt/format.h>

#include <map>
#include <set>

#include "analysis/ambiguity/phrases.h"
#include "grammar/as_written.h"
#include "tools/fixes/editor.h"

namespace takin::fixes {
namespace {

using ambiguity::Phrase;

// Sentences in which the phrase starts with the same token, by each rule that can supply it.
std::vector<Sentence> with_other_starts(const Grammar& grammar, const Sentence& sentence,
                                        const Phrase& phrase) try {
  constexpr std::size_t most_sentences = 40;
  const ShortestYields yields(grammar);
  std::vector<Sentence> found;
  IdSet<SymbolId> seen(grammar.symbols().size());
  // Each is a rule, and the symbols that follow it in the phrase.
  std::vector<std::pair<RuleId, std::vector<SymbolId>>> corners{{phrase.rule, {}}};
  TokenSet token = grammar.no_tokens();
  token.insert(sentence[phrase.begin]);
  const ambiguity::Starters starters(grammar, yields, token);
  for (std::size_t i = 0; i < corners.size() && found.size() < most_sentences; ++i) {
    auto [rule, rest] = corners[i];
    const std::vector<SymbolId>& rhs = grammar[rule].rhs;
    if (starters.cost(rhs) >= ShortestYields::unwritable_cost) continue;
    ambiguity::Steps steps;
    starters.expand(rhs, steps);
    ambiguity::expand(grammar, yields, rest, steps);
    Sentence& other = found.emplace_back(ambiguity::shifted_symbols(steps));
    const std::span whole(sentence);
    other.insert(other.begin(), whole.begin(), whole.subspan(phrase.begin).begin());
    other.insert(other.end(), whole.subspan(phrase.end).begin(), whole.end());
    if (grammar.is_token(rhs[0]) || !seen.insert(rhs[0])) continue;
    rest.insert(rest.begin(), rhs.begin() + 1, rhs.end());
    for (const RuleId inner : grammar.rules_of(rhs[0])) corners.emplace_back(inner, rest);
  }
  return found;
} catch (const LimitExceeded&) {
  return {};
}

class Restrictor {
public:
  Restrictor(const Subject& subject, const Problem& problem)
      : subject_(subject),
        grammar_(subject.specification.grammar),
        problem_(problem),
        editor_(subject, attempts(problem.conflicts.front()).cell.rules.front()) {}

  // `winner` is the reading of each witness that is to stay.
  void forbid_followers(std::size_t winner, std::vector<Fix>& fixes) const {
    Targets targets;
    for (const std::size_t i : problem_.conflicts) {
      const lr::Cell& cell = attempts(i).cell;
      const RuleId kept = cell.rule_at(attempts(i).witness->readings[winner].action);
      if (cell.shifts && kept != none<RuleId>) return;
      for (const RuleId rule : cell.rules) {
        if (rule != kept && !add(rule, cell.token, targets)) return;
      }
    }
    Fix fix{Fix::Kind::forbid_follower, {}};
    for (const auto& [id, target] : targets) {
      const std::vector<Edit> edits = at_end(target);
      fix.edits.insert(fix.edits.end(), edits.begin(), edits.end());
    }
    fixes.push_back(std::move(fix));
  }

  void forbid_starts(std::size_t winner, std::vector<Fix>& fixes) const {
    Targets targets;
    Fix fix{Fix::Kind::forbid_start, {}};
    for (const std::size_t i : problem_.conflicts) {
      const ambiguity::Witness& witness = *attempts(i).witness;
      const std::optional<Phrase> phrase = losing_phrase(witness, winner);
      const Sentence sentence = witness.sentence();
      if (!phrase || !add(phrase->rule, sentence[phrase->begin], targets)) return;
      if (fix.at_risk.empty()) fix.at_risk = with_other_starts(grammar_, sentence, *phrase);
    }
    for (const auto& [id, target] : targets) {
      const std::uint32_t begin = grammar_[target.rule].span.begin;
      fix.edits.push_back({{begin, begin}, restriction(target) + ' '});
    }
    fixes.push_back(std::move(fix));
  }

private:
  struct Target {
    RuleId rule;
    std::set<SymbolId> tokens = {};
  };
  using Targets = std::map<syntax::NodeId, Target>;  // By alternative.

  [[nodiscard]] const analysis::Attempts& attempts(std::size_t conflict) const {
    return subject_.findings.conflicts[conflict].attempts;
  }

  // False if that cannot be written, or is more than anyone would.
  bool add(RuleId rule, SymbolId token, Targets& targets) const {
    constexpr std::size_t most = 8;
    const std::optional<syntax::Node> alternative = editor_.alternative_of(rule);
    if (!alternative || raw(token) < built_in_token_count) return false;
    Target& target = targets.try_emplace(alternative->id(), Target{rule}).first->second;
    target.tokens.insert(token);
    return targets.size() <= most && target.tokens.size() <= most;
  }

  [[nodiscard]] std::string restriction(const Target& target) const {
    std::vector<std::string> names;
    for (const SymbolId token : target.tokens) names.push_back(editor_.name_of(token));
    return names.size() == 1 ? '!' + names[0] : fmt::format("!({})", fmt::join(names, " | "));
  }

  // In `"if" s ("else" s)?`, only the way without the option must not be followed by "else".
  [[nodiscard]] std::vector<Edit> at_end(const Target& target) const {
    const std::uint32_t end = grammar_[target.rule].span.end;
    for (const syntax::Node part : editor_.alternative_of(target.rule)->children()) {
      if (!part.is(syntax::Kind::element) || part.span().end != end ||
          !part.last().is(syntax::Kind::question)) {
        continue;
      }
      const std::string way = " | " + restriction(target) + ')';
      const syntax::Node operand = part.first();
      if (operand.is(syntax::Kind::group) && !part.child(syntax::Kind::label)) {
        return {{{operand.last().span().begin, end}, way}};
      }
      const Span option{part.span().begin, part.last().span().begin};
      return {{part.span(), fmt::format("({}{}", subject_.source.text(option), way)}};
    }
    return {editor_.append(target.rule, restriction(target))};
  }

  // The outermost phrase of the other reading where the winner takes another alternative.
  [[nodiscard]] std::optional<Phrase> losing_phrase(const ambiguity::Witness& witness,
                                                    std::size_t winner) const {
    const ambiguity::Phrases kept = phrases_of(grammar_, witness.readings[winner].parse);
    const ambiguity::Phrases lost = phrases_of(grammar_, witness.readings[1 - winner].parse);
    const auto lhs_of = [&](const Phrase& phrase) {
      return grammar_.original(written_symbol(grammar_, grammar_[phrase.rule].lhs));
    };
    for (auto phrase = lost.rbegin(); phrase != lost.rend(); ++phrase) {
      const Rule& rule = grammar_[phrase->rule];
      // A token there would leave the alternative no sentence.
      if (phrase->begin == phrase->end || rule.rhs.empty() || grammar_.is_token(rule.rhs[0]))
        continue;
      const auto rivals = [&](const Phrase& other) {
        return other.begin == phrase->begin && lhs_of(other) == lhs_of(*phrase);
      };
      const auto is_alike = [&](const Phrase& other) {
        return other.begin == phrase->begin && grammar_[other.rule].span == rule.span;
      };
      if (std::ranges::any_of(kept, rivals) && std::ranges::none_of(kept, is_alike)) return *phrase;
    }
    return std::nullopt;
  }

  const Subject& subject_;
  const Grammar& grammar_;
  const Problem& problem_;
  Editor editor_;
};

}  // namespace

std::vector<Fix> propose_restrictions(const Subject& subject, const Problem& problem) {
  const Restrictor restrictor(subject, problem);
  std::vector<Fix> fixes;
  for (std::size_t winner = 0; winner < 2; ++winner) {
    restrictor.forbid_followers(winner, fixes);
    restrictor.forbid_starts(winner, fixes);
  }
  return fixes;
}

}  // namespace takin::fixes
