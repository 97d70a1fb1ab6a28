#include "analysis/classes/matcher.h"

namespace takin::classes {

Prefixes Matcher::walk(std::span<const SymbolId> symbols, const Sentence& tokens,
                       const Table& table, TokenSet& next) const {
  Prefixes reached = 1;
  for (const SymbolId symbol : symbols) {
    meter_->spend(4 + next.words().size());
    const Prefixes before = std::exchange(reached, 0);
    const Table* rest = &table;
    for (std::size_t at = 0; before >> at != 0; ++at, rest = rest->without_first) {
      if ((before >> at & 1) == 0) continue;
      if (!grammar_->is_token(symbol)) {
        reached |= rest->prefixes[symbol] << at;
        next.insert(rest->next[symbol]);
      } else if (at == tokens.size()) {
        next.insert(symbol);
      } else if (tokens[at] == symbol) {
        reached |= 2U << at;
      }
    }
    if (reached == 0) break;
  }
  return reached;
}

const Matcher::Table& Matcher::table_for(StringId string) {
  const auto [found, is_new] = tables_.try_emplace(string);
  Table& table = found->second;
  if (!is_new) return table;
  if (string != empty_string) table.without_first = &table_for(strings_->suffix(string, 1));
  table.prefixes.resize(grammar_->symbols().size(), 0);
  table.next.resize(grammar_->tokens().size());
  table.next.resize(grammar_->symbols().size(), grammar_->no_tokens());
  meter_->spend(16 * grammar_->symbols().size());

  std::deque<RuleId> pending(grammar_->rules().begin(), grammar_->rules().end());
  IdSet<RuleId> done(grammar_->rules().size());
  TokenSet next = grammar_->no_tokens();
  for (; !pending.empty(); pending.pop_front()) {
    const Rule& rule = (*grammar_)[pending.front()];
    done.insert(pending.front());
    next.clear();
    const Prefixes known = table.prefixes[rule.lhs];
    table.prefixes[rule.lhs] |= walk(rule.rhs, (*strings_)[string], table, next);
    if (!table.next[rule.lhs].insert(next) && table.prefixes[rule.lhs] == known) continue;
    for (const RuleId user : grammar_->uses_of(rule.lhs)) {
      if (done.contains(user)) pending.push_back(user);
      done.erase(user);
    }
  }
  return table;
}

Prefixes Matcher::match(std::span<const SymbolId> symbols, StringId string, TokenSet& next) {
  return walk(symbols, (*strings_)[string], table_for(string), next);
}

bool Matcher::begins(std::span<const SymbolId> symbols, const StringSet& context,
                     StringId lookahead) {
  TokenSet next = grammar_->no_tokens();
  bool is_supplied = false;
  for_each_length(match(symbols, strings_->without_last(lookahead), next), [&](std::size_t length) {
    is_supplied = is_supplied || contains(context, strings_->suffix(lookahead, length));
  });
  return is_supplied || next.contains((*strings_)[lookahead].back());
}

StringSet Matcher::left_over(std::span<const SymbolId> symbols, StringId lookahead) {
  TokenSet next = grammar_->no_tokens();
  StringSet suffixes;
  for_each_length(match(symbols, strings_->without_last(lookahead), next), [&](std::size_t length) {
    suffixes.push_back(strings_->suffix(lookahead, length));
  });
  sort_unique(suffixes);
  return suffixes;
}

}  // namespace takin::classes
