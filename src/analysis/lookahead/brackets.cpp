#include "analysis/lookahead/brackets.h"

#include <algorithm>

namespace takin::lookahead {
namespace {

// Nothing unless at most one bracket is left unmatched.
std::optional<Effect> effect_of(std::span<const SymbolId> symbols,
                                const IdVector<SymbolId, Effect>& effects) {
  std::vector<Effect> unmatched;
  for (const SymbolId symbol : symbols) {
    const Effect effect = effects[symbol];
    if (effect < 0 && !unmatched.empty() && unmatched.back() == -effect) {
      unmatched.pop_back();
    } else if (effect != 0) {
      unmatched.push_back(effect);
    }
  }
  if (unmatched.size() > 1) return std::nullopt;
  return unmatched.empty() ? 0 : unmatched.front();
}

// Each rule after a rule for each of its nonterminals.
std::vector<RuleId> bottom_up_rules(const Grammar& grammar) {
  IdSet<SymbolId> tokens(grammar.symbols().size());
  for (const SymbolId token : grammar.tokens()) tokens.insert(token);
  return grammar.rules_deriving(tokens);
}

std::optional<Brackets> check_pairs(const Grammar& grammar, std::span<const RuleId> rules,
                                    std::vector<BracketPair> pairs) {
  Brackets brackets{std::move(pairs), IdVector<SymbolId, Effect>(grammar.symbols().size(), 0)};
  for (const auto& [opener, closer] : brackets.pairs) {
    if (opener == closer || brackets.effects[opener] != 0 || brackets.effects[closer] != 0) {
      return std::nullopt;
    }
    brackets.effects[opener] = static_cast<Effect>(raw(opener));
    brackets.effects[closer] = -brackets.effects[opener];
  }
  IdSet<SymbolId> known(grammar.symbols().size());
  for (const RuleId rule : rules) {
    const std::optional<Effect> effect = effect_of(grammar[rule].rhs, brackets.effects);
    Effect& of_lhs = brackets.effects[grammar[rule].lhs];
    if (!effect || (!known.insert(grammar[rule].lhs) && of_lhs != *effect)) return std::nullopt;
    of_lhs = *effect;
  }
  if (brackets.effects[grammar.start()] != 0) return std::nullopt;
  return brackets;
}

std::vector<BracketPair> candidate_pairs(const Grammar& grammar) {
  // Tokens that share all their rules are always tried, and any two in a grammar this small.
  constexpr std::size_t affordable = 5'000'000;
  const IdRange<SymbolId> tokens(built_in_token_count, grammar.tokens().size());
  const bool tries_all = tokens.size() * tokens.size() * grammar.items().size() <= affordable;
  std::vector<std::string> words;
  for (const SymbolId token : grammar.tokens()) {
    const std::string& alias = grammar[token].alias;
    words.push_back(alias.size() == 3 ? alias.substr(1, 1) : grammar[token].word);
  }
  const auto look_paired = [&](SymbolId opener, SymbolId closer) {
    const std::string both = words[raw(opener)] + words[raw(closer)];
    return both == "()" || both == "[]" || both == "{}";
  };
  std::vector<BracketPair> familiar;
  std::vector<BracketPair> others;
  for (const SymbolId opener : tokens) {
    if (grammar.uses_of(opener).empty()) continue;
    for (const SymbolId closer : tokens) {
      if (words[raw(opener)].size() == 1 && look_paired(opener, closer)) {
        familiar.push_back({opener, closer});
      } else if (tries_all ||
                 std::ranges::equal(grammar.uses_of(opener), grammar.uses_of(closer))) {
        others.push_back({opener, closer});
      }
    }
  }
  familiar.insert(familiar.end(), others.begin(), others.end());
  return familiar;
}

}  // namespace

std::optional<Brackets> as_brackets(const Grammar& grammar, std::vector<BracketPair> pairs) {
  return check_pairs(grammar, bottom_up_rules(grammar), std::move(pairs));
}

IdSet<SymbolId> symbols_inside(const Grammar& grammar, const Brackets& brackets) {
  std::vector<SymbolId> pending;
  for (const RuleId rule : grammar.rules()) {
    int depth = brackets.closes(grammar[rule].lhs) ? 1 : 0;
    for (const SymbolId symbol : grammar[rule].rhs) {
      if (brackets.closes(symbol)) --depth;
      if (depth > 0) pending.push_back(symbol);
      if (brackets.opens(symbol)) ++depth;
    }
  }
  IdSet<SymbolId> inside(grammar.symbols().size());
  while (!pending.empty()) {
    const SymbolId symbol = pending.back();
    pending.pop_back();
    if (!inside.insert(symbol)) continue;
    for (const RuleId rule : grammar.rules_of(symbol)) {
      pending.insert(pending.end(), grammar[rule].rhs.begin(), grammar[rule].rhs.end());
    }
  }
  return inside;
}

std::vector<BracketPair> find_bracket_pairs(const Grammar& grammar) {
  constexpr std::size_t most_pairs = 16;
  const std::vector<RuleId> rules = bottom_up_rules(grammar);
  std::vector<BracketPair> chosen;
  for (const BracketPair& pair : candidate_pairs(grammar)) {
    const std::optional<Brackets> alone = check_pairs(grammar, rules, {pair});
    if (!alone || !symbols_inside(grammar, *alone).contains(pair.opener)) continue;
    chosen.push_back(pair);
    if (!check_pairs(grammar, rules, chosen)) chosen.pop_back();
    if (chosen.size() == most_pairs) break;
  }
  return chosen;
}

}  // namespace takin::lookahead
