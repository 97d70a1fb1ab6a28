#include "front/lowering/soft_keywords.h"

#include <fmt/core.h>

#include "grammar/lexer/keywords.h"
#include "grammar/lexer/tables.h"

namespace takin::front {
namespace {

class SoftKeywordMarker {
public:
  SoftKeywordMarker(const Draft& draft, const std::function<SymbolId(NameId)>& number_of,
                    IdVector<SymbolId, Symbol>& symbols, Semantics& semantics,
                    Diagnostics& diagnostics)
      : draft_(draft),
        number_of_(number_of),
        symbols_(symbols),
        semantics_(semantics),
        lexicon_(semantics.lexicon),
        diagnostics_(diagnostics) {}

  void mark_all(std::span<const Occurrence> tokens) {
    const Occurrence& first = tokens.front();
    const bool names_token = lexicon_.empty() || has_regex(number_of_(first.symbol));
    if (names_token && (tokens.size() == 1 || first.label.empty())) {
      diagnostics_
          .error(first.span,
                 lexicon_.empty()
                     ? "the grammar has no patterns, so %soft needs a token's name first"
                     : "%soft needs keywords after this token")
          .help(R"(write, for instance, %soft NAME "match" "case")");
      return;
    }
    const SymbolId named = names_token ? number_of_(first.symbol) : none<SymbolId>;
    for (const Occurrence& keyword : tokens.subspan(names_token ? 1 : 0)) mark(keyword, named);
  }

private:
  [[nodiscard]] bool has_regex(SymbolId token) const {
    return std::ranges::any_of(lexicon_.patterns, [&](const Pattern& pattern) {
      return pattern.token == token && !pattern.is_literal;
    });
  }

  void mark(const Occurrence& use, SymbolId name) {
    const SymbolId keyword = number_of_(use.symbol);
    const Pattern* word = nullptr;
    if (!lexicon_.empty()) {
      word = find_word_pattern(use, name);
      if (word == nullptr) return;
      name = word->token;
    }
    if (!can_be_soft(use, name)) return;
    symbols_[keyword].soft_as = name;
    names_.insert(name);
    lend_value(use, name);
    for (Pattern& literal : lexicon_.patterns) {
      if (literal.token == keyword && !literal.action) literal.action = word->action;
    }
    for (auto* tokens : {&lexicon_.layout.inserted_after, &lexicon_.layout.inserted_before}) {
      if (std::ranges::count(*tokens, name) > 0) tokens->push_back(keyword);
    }
  }

  // By their tokens. Only the patterns of `named` count, unless that is none.
  const std::map<SymbolId, lexer::KeywordRole>& keywords_of(ModeId mode, SymbolId named) {
    const auto [known, is_new] = keywords_.try_emplace({mode, named});
    if (!is_new) return known->second;
    std::vector<std::size_t> members;
    for (std::size_t i = 0; i < lexicon_.patterns.size(); ++i) {
      const Pattern& pattern = lexicon_.patterns[i];
      if (pattern.token != none<SymbolId> && std::ranges::count(pattern.modes, mode) > 0 &&
          (pattern.is_literal || named == none<SymbolId> || pattern.token == named)) {
        members.push_back(i);
      }
    }
    for (const lexer::KeywordRole& role : lexer::find_keywords(lexicon_, members, budget_))
      known->second.emplace(lexicon_.patterns[role.literal].token, role);
    return known->second;
  }

  // Null after an error.
  const Pattern* find_word_pattern(const Occurrence& use, SymbolId named) {
    const SymbolId keyword = number_of_(use.symbol);
    const auto literal = std::ranges::find(lexicon_.patterns, keyword, &Pattern::token);
    const auto& roles = keywords_of(
        literal == lexicon_.patterns.end() ? default_mode : literal->modes.front(), named);
    const auto role = roles.find(keyword);
    if (role == roles.end()) {
      diagnostics_.error(use.span, fmt::format("{} is no keyword", symbols_[keyword].name))
          .help("%soft takes literals that have a letter");
      return nullptr;
    }
    const auto& [index, word, is_looked_up, matched_by] = role->second;
    if (word != 0) return &lexicon_.patterns[word - 1];
    if (named != none<SymbolId> && !matched_by.empty())
      return &lexicon_.patterns[matched_by.front()];
    diagnostics_
        .error(use.span, fmt::format("no pattern{} matches {}, so it cannot be soft",
                                     named == none<SymbolId> ? "" : " of " + symbols_[named].name,
                                     symbols_[keyword].name))
        .help("a soft keyword may also be the token whose /regex/ matches all of it");
    return nullptr;
  }

  bool can_be_soft(const Occurrence& use, SymbolId name) {
    const SymbolId id = number_of_(use.symbol);
    const Symbol& keyword = symbols_[id];
    const std::string& type = semantics_.symbols[id].type;
    std::string fault;
    if (raw(std::min(id, name)) < built_in_token_count) {
      fault = fmt::format("%soft does not apply to {}", symbols_[std::min(id, name)].name);
    } else if (keyword.soft_as == name) {
      return false;
    } else if (keyword.soft_as != none<SymbolId>) {
      fault = fmt::format("{} is already a soft keyword of {}", keyword.name,
                          symbols_[keyword.soft_as].name);
    } else if (id == name || names_.contains(id) || symbols_[name].soft_as != none<SymbolId>) {
      fault = "a token cannot both be a soft keyword and have some";
    } else if (!type.empty() && type != semantics_.symbols[name].type) {
      fault = fmt::format("{} may be a {}, so it cannot have another type", keyword.name,
                          symbols_[name].name);
    }
    if (!fault.empty()) diagnostics_.error(use.span, fault);
    return fault.empty();
  }

  // A keyword that was declared with a type or a destructor has a value of its own.
  void lend_value(const Occurrence& use, SymbolId name) {
    SymbolSemantics& keyword = semantics_.symbols[number_of_(use.symbol)];
    const SymbolSemantics& lender = semantics_.symbols[name];
    if (!keyword.type.empty() || (keyword.destructor && lender.type.empty())) return;
    keyword.type = lender.type;
    keyword.destructor = lender.destructor;
    keyword.printer = lender.printer;
    keyword.has_borrowed_value = true;
  }

  const Draft& draft_;
  const std::function<SymbolId(NameId)>& number_of_;
  IdVector<SymbolId, Symbol>& symbols_;
  Semantics& semantics_;
  Lexicon& lexicon_;
  Diagnostics& diagnostics_;
  std::set<SymbolId> names_;  // The tokens that have soft keywords.
  std::map<std::pair<ModeId, SymbolId>, std::map<SymbolId, lexer::KeywordRole>> keywords_;
  Budget budget_{lexer::most_steps};
};

}  // namespace

void add_soft_literals(Draft& draft) {
  if (draft.soft.empty() || !draft.has_patterns) return;
  std::set<NameId> declared;
  for (const DraftPattern& read : draft.patterns) {
    if (read.token != none<NameId>) declared.insert(draft.symbols.resolve(read.token));
  }
  for (const std::vector<Occurrence>& tokens : draft.soft) {
    for (const Occurrence& use : tokens) {
      if (!declared.insert(draft.symbols.resolve(use.symbol)).second) continue;
      draft.patterns.push_back({use.symbol, {none<SymbolId>, {}, use.span}});
      draft.patterns.back().pattern.is_literal = true;
    }
  }
}

void mark_soft_keywords(const Draft& draft, const std::function<SymbolId(NameId)>& number_of,
                        IdVector<SymbolId, Symbol>& symbols, Semantics& semantics,
                        Diagnostics& diagnostics) {
  if (draft.soft.empty()) return;
  if (std::ranges::any_of(draft.rules,
                          [](const DraftRule& rule) { return !rule.lhs_rest.empty(); })) {
    diagnostics.error(draft.soft[0][0].span, "%soft applies only to context-free grammars");
    return;
  }
  SoftKeywordMarker marker(draft, number_of, symbols, semantics, diagnostics);
  for (const std::vector<Occurrence>& tokens : draft.soft) marker.mark_all(tokens);
}

void add_soft_readings(Specification& specification) {
  const Grammar& grammar = specification.grammar;
  Semantics& semantics = specification.semantics;
  std::map<SymbolId, std::vector<SymbolId>> readings;
  for (const SymbolId token : grammar.terminals()) {
    const SymbolId name = grammar[token].soft_as;
    if (name == none<SymbolId> || grammar.uses_of(name).empty()) continue;
    readings.try_emplace(name, 1, name).first->second.push_back(token);
  }
  if (readings.empty()) return;

  IdVector<SymbolId, Symbol> symbols;
  for (const SymbolId symbol : grammar.symbols()) symbols.add(grammar[symbol]);
  IdVector<RuleId, Rule> rules;
  for (const RuleId rule : grammar.rules()) rules.add(grammar[rule]);
  for (const auto& [name, tokens] : readings) {
    const Symbol& token = grammar[name];
    const SymbolId either = symbols.add({.name = token.name,
                                         .word = token.word,
                                         .alias = token.alias,
                                         .span = token.span,
                                         .is_hidden = true,
                                         .stem = token.name});
    semantics.symbols[semantics.symbols.add(semantics.symbols[name])].code = -1;
    for (const RuleId rule : grammar.uses_of(name))
      std::ranges::replace(rules[rule].rhs, name, either);
    for (const SymbolId reading : tokens) {
      rules.add({.lhs = either, .rhs = {reading}, .span = grammar[reading].span});
      semantics.rules.add({});
    }
  }
  // The entry rules stay last.
  const auto before_entry_rules = [&](auto& all) {
    const auto added = all.begin() + std::ssize(grammar.rules());
    std::rotate(added - std::ssize(grammar.entry_rules()), added, all.end());
  };
  before_entry_rules(rules);
  before_entry_rules(semantics.rules);
  specification.grammar = Grammar(std::move(symbols), grammar.tokens().size(), std::move(rules));
}

}  // namespace takin::front
