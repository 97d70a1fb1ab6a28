#include "analysis/classes/item_conflicts.h"

#include "base/digraph.h"

namespace takin::classes {

Narrower::Narrower(const Grammar& grammar, const lr::Automaton& lr0, Context context,
                   Matcher& matcher, Strings& strings, Meter& meter)
    : grammar_(&grammar),
      lr0_(&lr0),
      context_(context),
      matcher_(&matcher),
      strings_(&strings),
      meter_(&meter),
      predecessors_(predecessors(lr0)) {
  std::vector<std::pair<SymbolId, ItemId>> pairs;
  for (const ItemId item : grammar.items()) {
    const SymbolId symbol = grammar.after_dot(item);
    if (grammar.is_nonterminal(symbol)) pairs.emplace_back(symbol, item);
  }
  expecting_ = Rows<SymbolId, ItemId>::grouped(grammar.symbols().size(), pairs);
}

Narrower::QuestionId Narrower::ask(lr::StateId state, ItemId item, StringId string) {
  if (context_ == Context::anywhere) state = none<lr::StateId>;
  // All rules of a nonterminal share one question.
  if (state == none<lr::StateId> || grammar_->dot_of(item) == 0) {
    item = grammar_->first_item(grammar_->rules_of(grammar_->lhs_of(item)).front());
  }
  meter_->spend(16);
  return questions_.intern(std::array{raw(state), raw(item), raw(string)}).id;
}

void Narrower::expand(QuestionId question, TokenSet& next, std::vector<QuestionId>& includes) {
  const lr::StateId state{questions_[question][0]};
  const ItemId item{questions_[question][1]};
  const StringId string{questions_[question][2]};
  if (grammar_->rule_of(item) == accept_rule) {
    if (string == strings_->repeat(end_token, (*strings_)[string].size())) next.insert(end_token);
    return;
  }
  if (grammar_->dot_of(item) > 0) {
    for (const lr::StateId from : predecessors_[state]) {
      includes.push_back(ask(from, previous(item), string));
    }
    return;
  }
  for (const ItemId parent : expecting_[grammar_->lhs_of(item)]) {
    meter_->spend(2);
    if (state != none<lr::StateId> && !holds(*grammar_, (*lr0_)[state], parent)) continue;
    const Prefixes derived = matcher_->match(grammar_->rest_of(parent).subspan(1), string, next);
    for_each_length(derived, [&](std::size_t length) {
      includes.push_back(ask(state, parent, strings_->suffix(string, length)));
    });
  }
}

// Answers the new questions, and those that they raise.
void Narrower::solve() {
  enum class NewId : std::uint32_t {};
  const std::size_t old = answers_.size();
  if (old == questions_.size()) return;
  Rows<NewId, NewId> edges;
  IdVector<NewId, TokenSet> sets;
  for (std::size_t i = old; i < questions_.size(); ++i) {
    TokenSet next = grammar_->no_tokens();
    std::vector<QuestionId> includes;
    expand(id_at<QuestionId>(i), next, includes);
    std::vector<NewId> row;
    for (const QuestionId other : includes) {
      if (raw(other) < old) {
        next.insert(answers_[other]);
      } else {
        row.push_back(id_at<NewId>(raw(other) - old));
      }
    }
    meter_->spend(32 + 2 * next.words().size());
    edges.add(row);
    sets.add(std::move(next));
  }
  close_over(edges, sets);
  for (TokenSet& set : sets) answers_.add(std::move(set));
}

void Narrower::add_next(lr::StateId state, ItemId item, StringId string, TokenSet& next) {
  for_each_length(matcher_->match(grammar_->rest_of(item), string, next), [&](std::size_t length) {
    const QuestionId question = ask(state, item, strings_->suffix(string, length));
    solve();
    next.insert(answers_[question]);
  });
}

void Narrower::narrow(const ItemConflict& conflict, std::size_t k, std::size_t most,
                      std::vector<ItemConflict>& found) {
  if (found.size() >= most) return;
  meter_->spend(64);
  if ((*strings_)[conflict.lookahead].size() >= k) return found.push_back(conflict);

  std::vector<TokenSet> next(conflict.sides.size(), grammar_->no_tokens());
  TokenSet seen = grammar_->no_tokens();
  TokenSet conflicting = seen;
  for (std::size_t side = 0; side < next.size(); ++side) {
    for (const ItemId item : conflict.sides[side]) {
      add_next(conflict.state, item, conflict.lookahead, next[side]);
    }
    TokenSet overlap = next[side];
    overlap.intersect(seen);
    conflicting.insert(overlap);
    seen.insert(next[side]);
  }
  for (const SymbolId token : conflicting) {
    ItemConflict longer{conflict.state, strings_->append(conflict.lookahead, token), {}};
    for (std::size_t side = 0; side < next.size(); ++side) {
      if (next[side].contains(token)) longer.sides.push_back(conflict.sides[side]);
    }
    meter_->spend(16 * longer.sides.size() + next.size());
    narrow(longer, k, most, found);
  }
}

}  // namespace takin::classes
