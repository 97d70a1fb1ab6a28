#include "render/page/grammar_data.h"

#include "grammar/first_follow.h"
#include "grammar/shortest.h"
#include "grammar/words.h"
#include "render/page/tracks.h"

namespace takin::page {
namespace {

const char* directive_of(Associativity associativity) {
  switch (associativity) {
    case Associativity::left: return "%left";
    case Associativity::right: return "%right";
    case Associativity::nonassoc: return "%nonassoc";
    case Associativity::unspecified: break;
  }
  return "%precedence";
}

Json export_symbol(const Grammar& grammar, SymbolId id, const Encoder& encoder) {
  const Symbol& symbol = grammar[id];
  Json one{{"name", display_name(grammar, id)},
           {"word", symbol.word},
           {"span", encoder.span(symbol.span)}};
  if (grammar.is_terminal(id)) {
    one["spellings"] = Json::array({symbol.name, symbol.alias, unquoted_word(symbol.alias)});
  }
  if (symbol.is_hidden) one["isHidden"] = true;
  if (symbol.precedence.level > 0) {
    one["precedence"] = {{"level", symbol.precedence.level},
                         {"directive", directive_of(symbol.precedence.associativity)}};
  }
  return one;
}

// The copies that restrictions make of a nonterminal have one name. This is the first of them.
IdVector<SymbolId, SymbolId> first_copies(const Grammar& grammar) {
  std::map<std::string_view, SymbolId> named;
  IdVector<SymbolId, SymbolId> firsts;
  for (const SymbolId id : grammar.symbols()) {
    firsts.add(grammar[id].stem.empty() ? id : named.emplace(grammar[id].name, id).first->second);
  }
  return firsts;
}

// `add_sets` completes the definition of a left side. Copies share one.
template <class AddSets>
Json list_definitions(const Grammar& grammar, AddSets add_sets) {
  Json all = Json::array();
  const IdVector<SymbolId, SymbolId> firsts = first_copies(grammar);
  std::map<std::vector<SymbolId>, std::size_t> places;
  for (const RuleId rule : IdRange<RuleId>(1, grammar.rules().size())) {
    if (grammar.is_entry_rule(rule) || grammar.original(rule) != rule) continue;
    std::vector<SymbolId> left = grammar[rule].left_side();
    left[0] = firsts[left[0]];
    const auto [place, is_new] = places.try_emplace(std::move(left), all.size());
    if (is_new) {
      all.push_back({{"left", place->first}});
      add_sets(place->first, all.back());
    }
    all[place->second]["rules"].push_back(rule);
  }
  return all;
}

}  // namespace

Json export_grammar(const Specification& specification, const Source& source,
                    const Encoder& encoder) {
  const Grammar& grammar = specification.grammar;
  Json symbols = Json::array();
  for (const SymbolId id : grammar.symbols()) {
    symbols.push_back(export_symbol(grammar, id, encoder));
  }
  if (grammar.is_context_free()) {
    const ShortestYields yields(grammar);
    for (const SymbolId id : grammar.symbols()) {
      symbols[raw(id)]["cost"] = yields.cost(id);
      if (grammar.is_nonterminal(id)) symbols[raw(id)]["shortestRule"] = yields.rule(id);
    }
  }
  const Semantics& semantics = specification.semantics;
  const TrackWriter writer(specification, source);
  Json rules = Json::array();
  Json tracks = Json::array();
  std::map<syntax::NodeId, std::size_t> track_numbers;
  for (const RuleId id : grammar.rules()) {
    const Rule& rule = grammar[id];
    const Origin origin = semantics.rules[id].origin;
    const bool has_head = origin.rule != none<syntax::NodeId>;
    rules.push_back(
        {{"left", rule.left_side()},
         {"right", rule.rhs},
         {"span", encoder.span(rule.span)},
         {"head", encoder.span(has_head ? semantics.tree[origin.rule].first().span() : Span())}});
    const Expansion& expansion = semantics.rules[id].expansion;
    if (!expansion.is_ebnf || expansion.has_substitutes || grammar[rule.lhs].is_tail) continue;
    const auto [number, is_new] = track_numbers.try_emplace(origin.body, tracks.size());
    if (is_new) tracks.push_back(writer.track_of(origin));
    rules.back()["track"] = number->second;
  }
  Json useless = Json::array();
  for (const auto& removed : specification.semantics.removed.nonterminals) {
    useless.push_back(removed.name);
  }
  return {{"symbols", std::move(symbols)},       {"rules", std::move(rules)},
          {"tracks", std::move(tracks)},         {"terminalEnd", *grammar.terminals().end()},
          {"tokenEnd", grammar.tokens().size()}, {"isContextFree", grammar.is_context_free()},
          {"useless", std::move(useless)},       {"starts", grammar.starts()}};
}

Json export_definitions(const Grammar& grammar, Encoder& encoder) {
  const FirstSets own_first(grammar);
  const IdVector<SymbolId, SymbolId> firsts = first_copies(grammar);
  IdVector<SymbolId, TokenSet> first(grammar.symbols().size());
  IdVector<SymbolId, TokenSet> follow = follow_sets(grammar);
  IdSet<SymbolId> nullable(grammar.symbols().size());
  for (const SymbolId copy : grammar.nonterminals()) {
    first[copy] = own_first[copy];
    first[firsts[copy]].insert(first[copy]);
    follow[firsts[copy]].insert(follow[copy]);
    if (grammar.is_nullable(copy)) nullable.insert(firsts[copy]);
  }
  return list_definitions(grammar, [&](const std::vector<SymbolId>& left, Json& definition) {
    definition["isNullable"] = nullable.contains(left.front());
    definition["first"] = encoder.set(first[left.front()]);
    definition["follow"] = encoder.set(follow[left.front()]);
  });
}

Json export_definitions(const Grammar& grammar, const unrestricted::Bounds& bounds,
                        Encoder& encoder) {
  const auto follow = follow_sets(grammar, bounds.collection, bounds.upper);
  return list_definitions(grammar, [&](const std::vector<SymbolId>& left, Json& definition) {
    definition["follow"] = encoder.set(follow.at(left));
  });
}

}  // namespace takin::page
