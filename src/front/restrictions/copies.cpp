#include "front/restrictions/copies.h"

#include <fmt/core.h>

#include <set>

#include "front/restrictions/partitions.h"
#include "front/syntax/limits.h"
#include "grammar/as_written.h"
#include "grammar/useless.h"

namespace takin::front {
namespace {

constexpr std::int64_t most_restriction_steps = 300'000'000;

// Symbols and rules, each with the one that it is a copy of. The tokens stay as they are.
struct Copies {
  IdVector<SymbolId, SymbolId> symbol_origins;
  IdVector<RuleId, Rule> rules;
  IdVector<RuleId, RuleId> rule_origins;
};

class RuleCopier {
public:
  RuleCopier(const Grammar& grammar, const Sites& sites, Effects& effects, Budget& budget)
      : grammar_(grammar), sites_(sites), effects_(effects), budget_(budget) {}

  // The copies have the order of their originals. Nothing if they are too many.
  std::optional<Copies> run() && {
    IdVector<SymbolId, std::vector<SiteId>> sites_of(grammar_.symbols().size());
    for (const SiteId site : sites_.graph.ids())
      sites_of[sites_.partition(site).symbol].push_back(site);
    for (const SymbolId token : grammar_.tokens()) copies_.symbol_origins.add(token);
    first_copies_.resize(sites_.graph.size());
    for (const SymbolId symbol : grammar_.nonterminals()) {
      for (const SiteId site : sites_of[symbol]) {
        first_copies_[site] = copies_.symbol_origins.size();
        copies_.symbol_origins.resize(first_copies_[site] + sites_.partition(site).samples.size(),
                                      symbol);
      }
    }
    for (const RuleId rule : grammar_.rules()) {
      for (const SiteId site : sites_of[grammar_[rule].lhs]) copy(rule, site);
      if (is_too_large()) return std::nullopt;
    }
    unite_starts();
    return std::move(copies_);
  }

private:
  [[nodiscard]] bool is_too_large() const {
    return budget_.is_spent() || copies_.rules.size() > rule_limit.most;
  }
  [[nodiscard]] SymbolId copy_at(SiteId site, std::size_t block) const {
    return id_at<SymbolId>(first_copies_[site] + block);
  }

  void copy(RuleId id, SiteId site) {
    // The first `length` symbols are chosen, and the last of them is `symbol`.
    struct Prefix {
      std::size_t length;
      SymbolId symbol;
      EffectId effect;
    };
    Rule rule = grammar_[id];
    std::vector<Prefix> pending{{0, none<SymbolId>, no_effect}};
    while (!pending.empty() && !is_too_large()) {
      const Prefix prefix = pending.back();
      pending.pop_back();
      if (prefix.length > 0) rule.rhs[prefix.length - 1] = prefix.symbol;
      const auto item = id_at<ItemId>(raw(grammar_.first_item(id)) + prefix.length);
      const EffectId effect = effects_.then(prefix.effect, sites_.fixed_effects[item]);
      if (effect == none<EffectId>) continue;
      const SymbolId symbol = grammar_.after_dot(item);
      if (symbol == none<SymbolId>) {
        const std::uint32_t block = sites_.partition(site).block_of(effect);
        if (block == Partition::no_block) continue;
        rule.lhs = copy_at(site, block);
        add(rule, id);
      } else if (grammar_.is_token(symbol)) {
        pending.push_back({prefix.length + 1, symbol, effect});
      } else {
        const SiteId inner = sites_.graph[site].after(raw(item));
        const std::vector<EffectId>& samples = sites_.partition(inner).samples;
        for (std::size_t block = samples.size(); block-- > 0;) {
          pending.push_back(
              {prefix.length + 1, copy_at(inner, block), effects_.then(effect, samples[block])});
        }
      }
    }
  }

  void add(Rule rule, RuleId origin) {
    constexpr std::size_t cost_of_symbol = 30;
    budget_.spend(cost_of_symbol * rule.rhs.size());
    copies_.rules.add(std::move(rule));
    copies_.rule_origins.add(origin);
  }

  // A parser starts from one symbol. Where several copies of it are sentences, one more gets the
  // rules of all. Only the end of input follows that one. If it can follow the others there too,
  // the start symbol derives itself, which is a conflict already.
  void unite_starts() {
    const auto rules = std::exchange(copies_.rules, {});
    const auto origins = std::exchange(copies_.rule_origins, {});
    const std::size_t place = grammar_.has_several_starts() ? 1 : 0;
    const auto is_outermost = [&](RuleId origin) {
      return grammar_.has_several_starts() ? grammar_.is_entry_rule(origin) : origin == accept_rule;
    };
    std::map<RuleId, std::vector<SymbolId>> starts;
    for (const RuleId id : rules.ids()) {
      if (is_outermost(origins[id])) starts[origins[id]].push_back(rules[id].rhs[place]);
    }
    std::map<SymbolId, SymbolId> unions;
    for (auto& [origin, members] : starts) {
      if (members.size() == 1) continue;
      const SymbolId whole = copies_.symbol_origins.add(grammar_[origin].rhs[place]);
      for (const SymbolId member : std::exchange(members, {whole})) unions[member] = whole;
    }
    for (const RuleId id : rules.ids()) {
      Rule rule = rules[id];
      if (is_outermost(origins[id])) {
        const auto start = starts.extract(origins[id]);
        if (start.empty()) continue;
        rule.rhs[place] = start.mapped().front();
      }
      add(rule, origins[id]);
      if (const auto whole = unions.find(rule.lhs); whole != unions.end()) {
        rule.lhs = whole->second;
        add(rule, origins[id]);
      }
    }
  }

  const Grammar& grammar_;
  const Sites& sites_;
  Effects& effects_;
  Budget& budget_;
  Copies copies_;
  IdVector<SiteId, std::size_t> first_copies_;
};

Specification specify(Specification written, const Copies& copies) {
  const Grammar& grammar = written.grammar;
  Semantics& semantics = written.semantics;
  IdVector<SymbolId, std::size_t> counts(grammar.symbols().size(), 0);
  for (const SymbolId origin : copies.symbol_origins) ++counts[origin];
  IdVector<SymbolId, Symbol> symbols;
  const auto symbol_semantics = std::exchange(semantics.symbols, {});
  for (const SymbolId origin : copies.symbol_origins) {
    Symbol& copy = symbols[symbols.add(grammar[origin])];
    if (counts[origin] > 1 && copy.stem.empty()) copy.stem = copy.name;
    semantics.symbols.add(symbol_semantics[origin]);
  }
  const auto rule_semantics = std::exchange(semantics.rules, {});
  for (const RuleId origin : copies.rule_origins) {
    semantics.rules.add(rule_semantics[origin]);
  }
  written.grammar = Grammar(std::move(symbols), grammar.tokens().size(), copies.rules);
  return written;
}

void warn_of_excluded(const Specification& written, const Specification& restricted,
                      const Source& source, Diagnostics& diagnostics) {
  std::set<syntax::NodeId> settled{none<syntax::NodeId>};
  for (const RuleSemantics& rule : restricted.semantics.rules) settled.insert(rule.origin.body);
  for (const RuleId rule : written.grammar.rules()) {
    const Span span = written.grammar[rule].span;
    if (!settled.insert(written.semantics.rules[rule].origin.body).second ||
        source.is_imported(span))
      continue;
    diagnostics
        .warn(Warning::other, span,
              fmt::format("rule useless in grammar: {}", show_as_written(written, source, rule)))
        .note({}, "every sentence that uses it breaks a restriction");
  }
}

}  // namespace

std::optional<Specification> apply_restrictions(Specification specification, const Source& source,
                                                Diagnostics& diagnostics) {
  if (specification.semantics.restrictions.empty()) return specification;
  const Span first = specification.semantics.restrictions[RestrictionId{0}].span;
  Budget budget(most_restriction_steps);
  Effects effects(specification, budget);
  const std::optional<Sites> sites = find_sites(specification, effects, budget);
  const std::optional<Copies> copies =
      sites ? RuleCopier(specification.grammar, *sites, effects, budget).run() : std::nullopt;
  if (!copies) {
    diagnostics.error(first, "the restrictions of this grammar stand for too many rules")
        .help(
            "a rule is copied for each way in which its symbols can start or end a forbidden "
            "sequence: use fewer or shorter sequences");
    return std::nullopt;
  }
  std::optional<Specification> restricted;
  if (!sites->partition(accept_site).samples.empty()) {
    restricted = without_useless(specify(specification, *copies));
  }
  for (const SymbolId start : specification.grammar.starts()) {
    const std::string& name = specification.grammar[start].name;
    const auto is_copy = [&](SymbolId symbol) { return restricted->grammar[symbol].name == name; };
    if (restricted && std::ranges::any_of(restricted->grammar.starts(), is_copy)) continue;
    diagnostics.error(first, fmt::format("every sentence of {} breaks a restriction", name));
    return std::nullopt;
  }
  if (!specification.semantics.settings.start.is_given())
    warn_of_excluded(specification, *restricted, source, diagnostics);
  return restricted;
}

}  // namespace takin::front
