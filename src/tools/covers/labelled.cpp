#include "tools/covers/labelled.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "analysis/lookahead/suffix_classes.h"
#include "analysis/lr/construction.h"
#include "base/text.h"
#include "front/syntax/literals.h"

namespace takin::covers {
namespace {

using lookahead::ClassId;
using lookahead::ClassSet;

class Labelling {
public:
  Labelling(const Grammar& grammar, const lookahead::SuffixClasses& classes)
      : grammar_(grammar), classes_(classes) {}

  LabelledGrammar run() && {
    const std::vector<SymbolId> start{grammar_.start()};
    for (const ClassId whole : before(start, lookahead::SuffixClasses::of_end)) {
      rules_.push_back({root,
                        {mention({none<SymbolId>, whole, whole}),
                         mention({start[0], whole, lookahead::SuffixClasses::of_end})},
                        none<RuleId>});
    }
    for (std::size_t i = 0; i < order_.size(); ++i) {
      const Triple goal = order_[i];
      if (!grammar_.is_nonterminal(goal.symbol)) continue;
      for (const RuleId rule : grammar_.rules_of(goal.symbol)) add_copies(goal, rule);
    }
    return assemble();
  }

private:
  struct Triple {
    SymbolId symbol;
    ClassId from_start;
    ClassId after;
    auto operator<=>(const Triple&) const = default;
  };
  struct Copy {
    Triple lhs;
    std::vector<Triple> rhs;
    RuleId origin;
  };
  static constexpr Triple root{none<SymbolId>, none<ClassId>, none<ClassId>};

  [[nodiscard]] ClassSet before(std::span<const SymbolId> symbols, ClassId after) const {
    ClassSet only(classes_.size());
    only.insert(after);
    return classes_.across(symbols, std::move(only));
  }

  Triple mention(Triple triple) {
    if (numbers_.emplace(triple, none<SymbolId>).second) order_.push_back(triple);
    return triple;
  }

  // Labels the right side from its end, in every way that arrives at the goal's first label.
  void add_copies(const Triple& goal, RuleId rule) {
    constexpr std::size_t most_rules = 200'000;
    const std::span<const SymbolId> rhs = grammar_[rule].rhs;
    for (std::vector<std::vector<Triple>> tails(1); !tails.empty();) {
      std::vector<Triple> tail = std::move(tails.back());
      tails.pop_back();
      const auto head = rhs.first(rhs.size() - tail.size());
      const ClassId after = tail.empty() ? goal.after : tail.front().from_start;
      if (!before(head, after).contains(goal.from_start)) continue;
      if (head.empty()) {
        for (const Triple& triple : tail) mention(triple);
        rules_.push_back({goal, std::move(tail), rule});
        if (rules_.size() > most_rules) {
          throw LimitExceeded(
              fmt::format("the LR(0) grammar would have more than {} rules", most_rules));
        }
        continue;
      }
      for (const ClassId label : before(head.last(1), after)) {
        tails.push_back(tail);
        tails.back().insert(tails.back().begin(), {head.back(), label, after});
      }
    }
  }

  std::string name_of(const Triple& triple) {
    const bool is_token = !grammar_.is_nonterminal(triple.symbol);
    std::string name = triple == root                    ? "input"
                       : triple.symbol == none<SymbolId> ? "begin"
                                                         : grammar_[triple.symbol].word;
    if (!is_token) {
      std::ranges::replace_if(
          name, [](char c) { return is_ascii(c) && !is_word_character(c); }, '_');
      name += fmt::format("_{}", raw(triple.from_start));
    }
    if (triple != root) name += fmt::format("_{}", raw(triple.after));
    while (!names_.insert(name).second) name += '_';
    return !is_token || is_c_identifier(name) ? name : front::quote_literal(name, '"');
  }

  LabelledGrammar assemble() {
    IdVector<SymbolId, Symbol> symbols = built_in_tokens();
    IdVector<SymbolId, LabelledGrammar::Token> tokens(symbols.size());
    for (const auto& [triple, number] : numbers_) {
      if (grammar_.is_nonterminal(triple.symbol)) continue;
      numbers_[triple] = symbols.add({name_of(triple)});
      tokens.add({triple.symbol, triple.after});
    }
    IdVector<RuleId, Rule> rules;
    const SymbolId accept = symbols.add({"$accept"});
    numbers_[root] = symbols.add({name_of(root)});
    rules.add({accept, {numbers_[root], end_token}});
    for (const Triple& triple : order_) {
      if (grammar_.is_nonterminal(triple.symbol)) numbers_[triple] = symbols.add({name_of(triple)});
    }
    IdVector<RuleId, std::vector<Marker>> markers(1);
    for (const Copy& copy : rules_) {
      Rule& rule = rules[rules.add({numbers_[copy.lhs], {}})];
      for (const Triple& triple : copy.rhs) rule.rhs.push_back(numbers_[triple]);
      markers.add(copy.origin == none<RuleId>
                      ? std::vector<Marker>()
                      : std::vector<Marker>{{copy.rhs.size(), copy.origin}});
    }
    Grammar labelled(std::move(symbols), tokens.size(), std::move(rules));
    return {{std::move(labelled), std::move(markers)}, classes_.machine(), std::move(tokens)};
  }

  const Grammar& grammar_;
  const lookahead::SuffixClasses& classes_;
  std::map<Triple, SymbolId> numbers_;
  std::vector<Triple> order_;
  std::vector<Copy> rules_;
  std::set<std::string> names_;
};

}  // namespace

LabelledGrammar to_labelled_lr0(const Grammar& grammar, const tables::Deciders& deciders) {
  if (grammar.is_written(error_token) || grammar.is_written(end_token)) {
    throw Impossible("its rules name `error` or the end of input, which no scan can label");
  }
  std::vector<regular::StateId> starts;
  for (const tables::Decision& decision : deciders.decisions) starts.push_back(decision.start);
  TokenSet all = grammar.no_tokens();
  for (const SymbolId token : grammar.tokens()) all.insert(token);
  const lookahead::SuffixClasses classes(grammar, deciders.machine, std::move(starts), all);
  LabelledGrammar result = Labelling(grammar, classes).run();
  if (!lr::find_conflicts(lr::construct(result.cover.grammar, lr::Construction::lr0)).empty()) {
    throw Impossible("it needs its precedence declarations, which labels cannot express");
  }
  return result;
}

}  // namespace takin::covers
