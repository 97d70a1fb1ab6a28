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
    if (opener == closer || brackets.effects[opener] != 0 || brackets.opens(closer)) {
      return std::nullopt;
    }
    if (!brackets.closes(closer)) brackets.effects[closer] = -static_cast<Effect>(raw(opener));
    brackets.effects[opener] = -brackets.effects[closer];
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

// Whether the tokens are written (), [] or {}.
bool look_paired(const Grammar& grammar, SymbolId opener, SymbolId closer) {
  const auto character_of = [&](SymbolId token) {
    const Symbol& symbol = grammar[token];
    if (symbol.alias.size() == 3) return symbol.alias[1];
    return symbol.word.size() == 1 ? symbol.word[0] : ' ';
  };
  const std::size_t shape = std::string_view("([{").find(character_of(opener));
  return shape != std::string_view::npos && std::string_view(")]}")[shape] == character_of(closer);
}

std::vector<BracketPair> candidate_pairs(const Grammar& grammar) {
  // Tokens that share all their rules are always tried, and any two in a grammar this small.
  constexpr std::size_t affordable = 5'000'000;
  const IdRange<SymbolId> tokens(built_in_token_count, grammar.tokens().size());
  const bool tries_all = tokens.size() * tokens.size() * grammar.items().size() <= affordable;
  std::vector<BracketPair> familiar;
  std::vector<BracketPair> others;
  for (const SymbolId opener : tokens) {
    if (grammar.uses_of(opener).empty()) continue;
    for (const SymbolId closer : tokens) {
      if (look_paired(grammar, opener, closer)) {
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

// A guess: the opener that looks the part, and for each use of the closer that is then left open,
// the nearest symbol before it that no rule has without the closer.
std::vector<SymbolId> openers_for(const Grammar& grammar, SymbolId closer,
                                  const IdVector<SymbolId, std::vector<SymbolId>>& classes) {
  std::vector<SymbolId> openers;
  std::ranges::copy_if(grammar.terminals(), std::back_inserter(openers),
                       [&](SymbolId token) { return look_paired(grammar, token, closer); });
  const auto is_known = [&](SymbolId symbol) {
    return std::ranges::count(openers, classes[symbol].front()) > 0;
  };
  const auto may_open = [&](SymbolId symbol) {
    return !classes[symbol].empty() &&
           std::ranges::all_of(grammar.uses_of(symbol), [&](RuleId rule) {
             return std::ranges::count(grammar[rule].rhs, closer) > 0;
           });
  };
  for (const RuleId rule : grammar.uses_of(closer)) {
    std::vector<SymbolId> before;
    for (const SymbolId symbol : grammar[rule].rhs) {
      if (symbol != closer) {
        if (may_open(symbol)) before.push_back(symbol);
        continue;
      }
      if (before.empty()) continue;
      auto own = std::find_if(before.rbegin(), before.rend(), is_known);
      if (own == before.rend()) own = before.rbegin();
      openers.insert(openers.end(), classes[*own].begin(), classes[*own].end());
      before.erase(std::prev(own.base()), before.end());
    }
  }
  sort_unique(openers);
  return openers;
}

}  // namespace

std::optional<Brackets> as_brackets(const Grammar& grammar, std::vector<BracketPair> pairs) {
  return check_pairs(grammar, bottom_up_rules(grammar), std::move(pairs));
}

IdVector<SymbolId, std::vector<SymbolId>> token_classes(const Grammar& grammar) {
  IdVector<SymbolId, std::vector<SymbolId>> classes(grammar.symbols().size());
  IdVector<SymbolId, std::size_t> single_rules(grammar.symbols().size(), 0);
  std::vector<SymbolId> pending(grammar.tokens().begin(), grammar.tokens().end());
  while (!pending.empty()) {
    const SymbolId symbol = pending.back();
    pending.pop_back();
    std::vector<SymbolId>& tokens = classes[symbol];
    if (grammar.is_token(symbol)) tokens.push_back(symbol);
    for (const RuleId rule : grammar.rules_of(symbol)) {
      std::ranges::copy(classes[grammar[rule].rhs.front()], std::back_inserter(tokens));
    }
    sort_unique(tokens);
    for (const RuleId rule : grammar.uses_of(symbol)) {
      const SymbolId lhs = grammar[rule].lhs;
      if (grammar[rule].rhs.size() == 1 && ++single_rules[lhs] == grammar.rules_of(lhs).size()) {
        pending.push_back(lhs);
      }
    }
  }
  return classes;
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

std::vector<BracketPair> with_shared_closers(const Grammar& grammar,
                                             std::vector<BracketPair> pairs) {
  constexpr std::size_t most_pairs = 64;
  const std::vector<RuleId> rules = bottom_up_rules(grammar);
  const IdVector<SymbolId, std::vector<SymbolId>> classes = token_classes(grammar);
  for (const SymbolId closer : grammar.terminals()) {
    if (std::ranges::count(pairs, closer, &BracketPair::closer) > 0) continue;
    std::vector<BracketPair> more;
    for (const SymbolId opener : openers_for(grammar, closer, classes)) {
      more.push_back({opener, closer});
    }
    if (more.size() < 2 || pairs.size() + more.size() > most_pairs) continue;
    const std::optional<Brackets> alone = check_pairs(grammar, rules, more);
    if (!alone) continue;
    const IdSet<SymbolId> inside = symbols_inside(grammar, *alone);
    const auto nests = [&](const BracketPair& pair) { return inside.contains(pair.opener); };
    if (std::ranges::none_of(more, nests)) continue;
    more.insert(more.begin(), pairs.begin(), pairs.end());
    if (check_pairs(grammar, rules, more)) pairs = std::move(more);
  }
  return pairs;
}

}  // namespace takin::lookahead
