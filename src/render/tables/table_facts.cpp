#include "render/tables/table_facts.h"

#include <fmt/core.h>

#include "analysis/lr/lr0.h"
#include "grammar/useless.h"
#include "grammar/words.h"
#include "render/findings/conditions.h"
#include "tables/make_plan.h"

namespace takin::render {
namespace {

// Removing and splitting states renumbers them, but the same symbols still lead to counterparts.
IdVector<lr::StateId, lr::StateId> find_origins(const lr::Automaton& automaton,
                                                const lr::Automaton& unresolved) {
  std::map<lr::StateId, lr::StateId> by_core;
  for (const lr::StateId id : unresolved.ids()) by_core.emplace(unresolved[id].core, id);
  IdVector<lr::StateId, lr::StateId> origins(automaton.size(), none<lr::StateId>);
  for (const lr::StateId root : automaton.ids()) {
    if (origins[root] != none<lr::StateId>) continue;
    origins[root] = by_core.at(automaton[root].core);
    for (std::vector<lr::StateId> pending{root}; !pending.empty();) {
      const lr::StateId id = pending.back();
      pending.pop_back();
      automaton[id].for_each_transition([&](const lr::Transition& transition) {
        if (origins[transition.target] != none<lr::StateId>) return;
        origins[transition.target] = unresolved[origins[id]].target(transition.symbol);
        pending.push_back(transition.target);
      });
    }
  }
  return origins;
}

std::string precedence_reason(const Grammar& grammar, RuleId rule, SymbolId token) {
  token = grammar.precedence_token_of(token);
  const Precedence& precedence = grammar[token].precedence;
  const std::string& name = display_name(grammar, token);
  const std::string& rule_name = display_name(grammar, grammar[rule].precedence_token);
  const int rule_level = grammar.precedence_of(rule).level;
  if (precedence.level < rule_level) return fmt::format("{} < {}", name, rule_name);
  if (precedence.level > rule_level) return fmt::format("{} < {}", rule_name, name);
  return fmt::format("%{} {}", directive_name(precedence.associativity), name);
}

}  // namespace

std::string_view directive_name(Associativity associativity) {
  switch (associativity) {
    case Associativity::left: return "left";
    case Associativity::right: return "right";
    case Associativity::nonassoc: return "nonassoc";
    case Associativity::unspecified: break;
  }
  return "precedence";
}

TableFacts::TableFacts(const Specification& specification, const analysis::ParserTable& parser,
                       const tables::ParserPlan& plan)
    : grammar(specification.grammar),
      semantics(specification.semantics),
      automaton(parser.table.automaton),
      table_(parser.table),
      plan_(plan),
      unresolved_(lr::construct(grammar, parser.construction)),
      origins_(find_origins(automaton, unresolved_)),
      unused_(grammar.no_tokens()),
      unreduced_(grammar.rules().size()) {
  std::vector<std::pair<lr::StateId, lr::Cell>> conflicts;
  conflicts.reserve(parser.open_conflicts.size());
  for (const lr::Cell& cell : parser.open_conflicts) conflicts.emplace_back(cell.state, cell);
  conflicts_ = Rows<lr::StateId, lr::Cell>::grouped(automaton.size(), conflicts);

  for (const SymbolId token : unused_tokens(grammar)) unused_.insert(token);
  for (const Removed::Rule& rule : semantics.removed.rules) {
    if (rule.prec != none<SymbolId>) unused_.erase(rule.prec);
  }

  for (const RuleId rule : tables::unreduced_rules(grammar, plan)) unreduced_.insert(rule);
  if (!semantics.settings.glr.value) return;
  for (const lr::Cell& cell : parser.open_conflicts) {
    for (const RuleId rule : cell.rules) unreduced_.erase(rule);
  }
}

std::vector<SymbolId> TableFacts::tokens_by_code() const {
  std::vector<SymbolId> tokens(grammar.tokens().begin(), grammar.tokens().end());
  std::erase(tokens, undefined_token);
  std::ranges::sort(tokens, {}, [&](SymbolId token) { return semantics.symbols[token].code; });
  return tokens;
}

RuleId TableFacts::default_rule(lr::StateId id) const {
  if (automaton[id].accepts()) return accept_rule;
  const tables::Action action = plan_.states[tables::StateId{raw(id)}].default_action;
  return action.is(tables::Action::Kind::reduce) ? action.rule() : none<RuleId>;
}

bool TableFacts::needs_lookahead(lr::StateId id) const {
  return automaton[id].reductions.size() > 1 || !unresolved_[origins_[id]].shifts.empty() ||
         default_rule(id) == none<RuleId>;
}

std::vector<ListedItem> TableFacts::items(lr::StateId id, bool with_closure) const {
  const lr::State& state = automaton[id];
  std::vector<ItemId> items = with_closure ? lr::closure_items(grammar, state) : state.kernel;
  sort_unique(items);
  std::vector<ListedItem> listed;
  listed.reserve(items.size());
  for (const ItemId item : items) {
    const bool has_lookahead = grammar.after_dot(item) == none<SymbolId> && needs_lookahead(id);
    listed.push_back(
        {item, has_lookahead ? &state.reduction(grammar.rule_of(item)).lookahead : nullptr});
  }
  return listed;
}

std::vector<ListedReduction> TableFacts::reductions(lr::StateId id) const {
  using Fate = ListedReduction::Fate;
  const lr::State& state = automaton[id];
  const RuleId by_default = default_rule(id);
  TokenSet tokens = grammar.no_tokens();
  if (needs_lookahead(id)) {
    for (const lr::Reduction& reduction : state.reductions) tokens.insert(reduction.lookahead);
  }
  std::vector<ListedReduction> listed;
  for (const SymbolId token : tokens) {
    const lr::Cell cell = lr::cell_at(automaton, id, token);
    const bool is_error = std::ranges::binary_search(state.errors, token);
    if (!is_error && cell.action_count() == 1 && cell.rules.front() == by_default) continue;
    const bool is_decided = !is_error && table_.deciders.contains({id, token});
    Fate fate = cell.shifts || is_error ? Fate::overruled : Fate::taken;
    for (const RuleId rule : cell.rules) {
      listed.push_back({token, rule, is_decided ? Fate::possible : fate});
      fate = Fate::overruled;
    }
  }
  if (by_default != none<RuleId>) listed.push_back({none<SymbolId>, by_default});
  return listed;
}

std::vector<Resolution> TableFacts::resolutions(lr::StateId id) const {
  const lr::State& state = unresolved_[origins_[id]];
  std::vector<Resolution> found;
  TokenSet unshifted = grammar.no_tokens();
  for (const lr::Reduction& reduction : state.reductions) {
    for (const lr::Transition& shift : state.shifts) {
      const SymbolId token = shift.symbol;
      if (unshifted.contains(token) || !reduction.lookahead.contains(token)) continue;
      lr::Cell cell{id, token, true, {reduction.rule}};
      const bool is_error = lr::apply_precedence(grammar, cell);
      if (cell.action_count() > 1) continue;
      if (!cell.shifts) unshifted.insert(token);
      using Outcome = Resolution::Outcome;
      const Outcome winner = cell.shifts ? Outcome::shift : Outcome::reduce;
      found.push_back({reduction.rule, token, is_error ? Outcome::error : winner,
                       precedence_reason(grammar, reduction.rule, token)});
    }
  }
  return found;
}

std::vector<ListedDecider> TableFacts::deciders(lr::StateId id) const {
  const ItemId longest =
      std::ranges::max(automaton[id].kernel, {}, [&](ItemId item) { return grammar.dot_of(item); });
  std::vector<SymbolId> stack = grammar[grammar.rule_of(longest)].rhs;
  stack.resize(grammar.dot_of(longest));
  std::vector<ListedDecider> listed;
  for (auto it = table_.deciders.lower_bound({id, end_token});
       it != table_.deciders.end() && it->first.first == id; ++it) {
    const SymbolId token = it->first.second;
    if (std::ranges::binary_search(automaton[id].errors, token)) continue;
    const analysis::Resolution resolution{lr::cell_at(automaton, id, token), stack, it->second};
    listed.push_back({token, describe_resolution(grammar, resolution, table_.brackets)});
  }
  return listed;
}

}  // namespace takin::render
