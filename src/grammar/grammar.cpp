#include "grammar/grammar.h"

#include <map>
#include <numeric>

#include "grammar/words.h"

namespace takin {
namespace {

IdVector<SymbolId, SymbolId> find_originals(const IdVector<SymbolId, Symbol>& symbols) {
  IdVector<SymbolId, SymbolId> originals;
  if (std::ranges::all_of(symbols, [](const Symbol& one) { return one.stem.empty(); }))
    return originals;
  std::map<std::string_view, SymbolId> firsts;
  for (const SymbolId id : symbols.ids()) {
    const Symbol& symbol = symbols[id];
    originals.add(
        firsts.emplace(symbol.stem.empty() ? symbol.name : symbol.stem, id).first->second);
  }
  return originals;
}

// Copies have one place in the file, and symbols of the same names.
IdVector<RuleId, RuleId> find_original_rules(const IdVector<SymbolId, Symbol>& symbols,
                                             const IdVector<RuleId, Rule>& rules) {
  IdVector<RuleId, RuleId> originals;
  std::map<std::pair<std::uint32_t, std::vector<std::string_view>>, RuleId> firsts;
  for (const RuleId id : rules.ids()) {
    std::vector<std::string_view> names{symbols[rules[id].lhs].name};
    for (const SymbolId symbol : rules[id].rhs) names.emplace_back(symbols[symbol].name);
    originals.add(firsts.try_emplace({rules[id].span.begin, std::move(names)}, id).first->second);
  }
  return originals;
}

}  // namespace

std::vector<SymbolId> Rule::left_side() const {
  std::vector<SymbolId> symbols = lhs_rest;
  symbols.insert(symbols.begin(), lhs);
  return symbols;
}

Grammar::Grammar(IdVector<SymbolId, Symbol> symbols, std::size_t token_count,
                 IdVector<RuleId, Rule> rules)
    : symbols_(std::move(symbols)),
      token_count_(token_count),
      terminal_end_(token_count),
      rules_(std::move(rules)),
      nullable_(symbols_.size()),
      originals_(find_originals(symbols_)) {
  assign_words(symbols_);
  if (!originals_.empty()) original_rules_ = find_original_rules(symbols_, rules_);
  for (; terminal_end_ > built_in_token_count; --terminal_end_) {
    const Symbol& last = symbols_[id_at<SymbolId>(terminal_end_ - 1)];
    if (!last.is_pushed_nonterminal && !last.is_start_marker) break;
  }
  std::vector<std::pair<SymbolId, RuleId>> definitions;
  std::vector<std::pair<SymbolId, RuleId>> uses;
  for (const RuleId rule : rules_.ids()) {
    definitions.emplace_back(rules_[rule].lhs, rule);
    if (!rules_[rule].lhs_rest.empty()) first_unrestricted_ = std::min(first_unrestricted_, rule);
    first_items_.add(id_at<ItemId>(items_.size()));
    for (const SymbolId symbol : rules_[rule].rhs) {
      uses.emplace_back(symbol, rule);
      items_.add({rule, symbol});
    }
    items_.add({rule, none<SymbolId>});
  }
  rules_of_ = Rows<SymbolId, RuleId>::grouped(symbols_.size(), definitions);
  uses_of_ = Rows<SymbolId, RuleId>::grouped(symbols_.size(), uses);
  for (const RuleId rule : rules_deriving(nullable_)) nullable_.insert(rules_[rule].lhs);
}

std::vector<SymbolId> Grammar::starts() const {
  std::vector<SymbolId> symbols;
  for (const RuleId rule : entry_rules()) symbols.push_back(rules_[rule].rhs.back());
  if (symbols.empty()) symbols.push_back(start());
  return symbols;
}

std::span<const RuleId> Grammar::entry_rules() const {
  const std::span<const RuleId> rules = rules_of(start());
  return !rules.empty() && is_entry_rule(rules.front()) ? rules : std::span<const RuleId>();
}

SymbolId Grammar::marked_start(std::span<const SymbolId> symbols) const {
  if (unmarked(symbols).size() == symbols.size()) return none<SymbolId>;
  return rules_[uses_of(symbols.front()).front()].rhs.back();
}

Precedence Grammar::precedence_of(RuleId rule) const {
  const SymbolId token = rules_[rule].precedence_token;
  return token == none<SymbolId> ? Precedence{} : symbols_[token].precedence;
}

std::vector<std::uint32_t> Grammar::input_alphabet() const {
  std::vector<std::uint32_t> letters(terminals().size());
  std::iota(letters.begin(), letters.end(), built_in_token_count);
  return letters;
}

std::vector<RuleId> Grammar::rules_deriving(IdSet<SymbolId> known) const {
  IdVector<RuleId, std::size_t> unknown_count(rules_.size(), 0);
  std::vector<RuleId> found;
  for (const RuleId rule : rules()) {
    for (const SymbolId symbol : rules_[rule].rhs) {
      if (!known.contains(symbol)) ++unknown_count[rule];
    }
    if (unknown_count[rule] == 0) found.push_back(rule);
  }
  for (std::size_t i = 0; i < found.size(); ++i) {
    const SymbolId lhs = rules_[found[i]].lhs;
    if (!known.insert(lhs)) continue;
    for (const RuleId user : uses_of(lhs)) {
      if (--unknown_count[user] == 0) found.push_back(user);
    }
  }
  return found;
}

IdVector<SymbolId, Symbol> built_in_tokens() {
  IdVector<SymbolId, Symbol> symbols;
  for (const char* name : {"$end", "error", "$undefined"}) symbols.add({.name = name});
  return symbols;
}

}  // namespace takin
