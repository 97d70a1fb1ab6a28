#include "tools/covers/table_cover.h"

#include <fmt/core.h>

#include "grammar/first_follow.h"
#include "tools/covers/table_goals.h"

namespace takin::covers {
namespace {

// What a top-down parser makes of a nonterminal's rules.
struct Beginners {
  TokenSet tokens;
  std::vector<RuleId> empty_rules = {};
};

Beginners beginners_of(const Grammar& grammar, const FirstSets& first, SymbolId symbol) {
  Beginners found{first[symbol]};
  for (const RuleId rule : grammar.rules_of(symbol)) {
    if (first.add_to(found.tokens, grammar[rule].rhs)) found.empty_rules.push_back(rule);
  }
  return found;
}

// An empty rule is taken on any token that begins no other. If the table does something else on
// such a token, then nothing may take that token afterwards.
void require_greed_to_suffice(const Grammar& original, const TableGoals& made, const LlCover& ll) {
  const Grammar& grammar = ll.cover.grammar;
  const FirstSets first(grammar);
  const auto follow = follow_sets(grammar);
  for (const GoalId id : made.goals.ids()) {
    const auto symbol = id_at<SymbolId>(grammar.tokens().size() + 1 + raw(id));
    const auto [tokens, empty_rules] = beginners_of(grammar, first, symbol);
    if (empty_rules.empty()) continue;
    TokenSet passed = follow[symbol];
    passed.intersect(made.next_tokens[id]);
    passed.subtract(tokens);
    for (const Sentence& lookahead : ll.lookaheads[empty_rules[0]]) passed.erase(lookahead[0]);
    if (passed.empty() && empty_rules.size() == 1) continue;
    const SymbolId within = made.goals[id].symbol;
    const SymbolId token = passed.empty() ? ll.lookaheads[empty_rules[1]][0][0] : *passed.begin();
    std::vector<RuleId> rules(original.uses_of(token).begin(), original.uses_of(token).end());
    if (rules.empty()) rules.push_back(original.rules_of(within).front());
    throw Impossible(
        fmt::format("whether {} may follow {} depends on the rules inside it, which no LL rule can "
                    "say",
                    original[token].name, original[within].name),
        std::move(rules), "`takin generate --top-down` can, and writes a parser");
  }
}

}  // namespace

GreedyCover to_greedy_cover(const Grammar& grammar, const Choices& choices, Meter& meter) {
  if (grammar.is_written(end_token)) {
    throw Impossible("it needs precedence or yacc's defaults, and a rule names the end of input",
                     {grammar.uses_of(end_token).back()});
  }
  Strings strings;
  TableGoals made = goals_of(grammar, choices, strings, meter);
  if (made.goals.empty() || made.goals[GoalId{0}].alternatives.empty())
    throw Impossible("its parser accepts no sentence", {grammar.rules_of(grammar.start()).front()});
  require_greed_to_suffice(grammar, made, assemble_goals(grammar, 1, made.goals, strings));
  GreedyCover result{
      assemble_goals(grammar, 1, tidy(std::move(made.goals), Selection::by_context, meter), strings)
          .cover,
      {}};
  const Grammar& cover = result.cover.grammar;
  const FirstSets first(cover);
  const auto follow = follow_sets(cover);
  for (const SymbolId symbol : cover.nonterminals()) {
    if (!cover.is_nullable(symbol)) continue;
    for (const SymbolId token : first[symbol]) {
      if (follow[symbol].contains(token)) result.greedy.push_back(token);
    }
  }
  sort_unique(result.greedy);
  return result;
}

}  // namespace takin::covers
