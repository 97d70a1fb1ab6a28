#include "analysis/classes/membership.h"

#include <fmt/core.h>

#include <map>

#include "analysis/lr/construction.h"
#include "analysis/lr/lookaheads.h"
#include "analysis/lr/lr0.h"
#include "analysis/lr/minimal.h"
#include "analysis/lr/paths.h"
#include "grammar/words.h"

namespace takin::classes {
namespace {

std::size_t size_of(const lr::Automaton& automaton) {
  std::size_t size = 0;
  for (const lr::State& state : automaton) {
    size += 16 + state.shifts.size() + 8 * state.gotos.size();
  }
  return size;
}

ItemConflict conflict_of(const Grammar& grammar, const lr::State& state, const lr::Cell& cell,
                         Strings& strings) {
  ItemConflict conflict{state.core, strings.repeat(cell.token, 1), {}};
  if (cell.shifts) {
    std::vector<ItemId>& shifting = conflict.sides.emplace_back(closure_items(grammar, state));
    std::erase_if(shifting, [&](ItemId item) { return grammar.after_dot(item) != cell.token; });
  }
  for (const RuleId rule : cell.rules) conflict.sides.push_back({grammar.last_item(rule)});
  return conflict;
}

// A top-down parser picks a rule before it has seen any of it.
std::vector<ItemConflict> rule_choices(const Grammar& grammar) {
  std::vector<ItemConflict> conflicts;
  for (const SymbolId symbol : grammar.nonterminals()) {
    if (grammar.rules_of(symbol).size() < 2) continue;
    ItemConflict& conflict =
        conflicts.emplace_back(ItemConflict{none<lr::StateId>, empty_string, {}});
    for (const RuleId rule : grammar.rules_of(symbol)) {
      conflict.sides.push_back({grammar.first_item(rule)});
    }
  }
  return conflicts;
}

// A predictive LR parser knows a rule's left side once it has seen the first symbol. After
// Soisalon-Soininen and Ukkonen, as Lee and Choe quote them in Definition 2.2.
std::vector<ItemConflict> left_side_choices(const Grammar& grammar, const lr::Automaton& lr0) {
  std::vector<ItemConflict> conflicts;
  for (const lr::State& state : lr0) {
    std::map<SymbolId, std::vector<ItemId>> sides;
    for (const ItemId item : state.kernel) {
      sides[grammar.dot_of(item) == 1 ? grammar.lhs_of(item) : none<SymbolId>].push_back(item);
    }
    if (sides.size() < 2) continue;
    ItemConflict& conflict = conflicts.emplace_back(ItemConflict{state.core, empty_string, {}});
    for (auto& side : sides) conflict.sides.push_back(std::move(side.second));
  }
  return conflicts;
}

}  // namespace

std::string name_of(Class kind, std::size_t k) {
  static constexpr std::array names{"SLR", "LALR", "LR", "LL", "PLR"};
  return fmt::format("{}({})", names[static_cast<std::size_t>(kind)], k);
}

Membership::Membership(const Grammar& grammar, Meter& meter, std::optional<TokenSet> suspects)
    : grammar_(&grammar),
      meter_(&meter),
      suspects_(std::move(suspects)),
      matcher_(grammar, strings_, meter),
      lalr_(lr::construct(grammar, lr::Construction::lalr)) {
  meter.spend(4 * size_of(lalr_) + 16 * grammar.items().size());
}

const lr::Automaton& Membership::table_of(Class kind) {
  if (kind != Class::slr) return lalr_;
  if (!slr_) lr::set_slr_lookaheads(*grammar_, slr_.emplace(lalr_));
  return *slr_;
}

const lr::Automaton& Membership::resolved_lr1() {
  if (!resolved_lr1_) {
    resolved_lr1_ = lr::resolve(*grammar_, lr::build_minimal_lr1(*grammar_, lalr_)).automaton;
    meter_->spend(16 * size_of(*resolved_lr1_));
  }
  return *resolved_lr1_;
}

std::vector<ItemConflict> Membership::first_conflicts(Class kind) {
  std::vector<ItemConflict> conflicts;
  lr::Table table = lr::resolve(*grammar_, table_of(kind));
  if (kind == Class::lr && !table.conflicts.empty()) {
    table.automaton = resolved_lr1();
    table.conflicts = lr::find_conflicts(table.automaton);
  }
  for (const lr::Cell& cell : table.conflicts) {
    conflicts.push_back(conflict_of(*grammar_, table.automaton[cell.state], cell, strings_));
  }
  return conflicts;
}

Membership::SettledCells Membership::cells_losing_their_shift(const lr::Automaton& table) const {
  SettledCells settled;
  for (const lr::Cell& cell : lr::find_conflicts(table)) {
    lr::Cell left = cell;
    apply_precedence(*grammar_, left);
    if (cell.shifts && !left.shifts) settled.emplace(std::pair(cell.state, cell.token), cell);
  }
  return settled;
}

std::vector<ItemConflict> Membership::misled_by_precedence(Class kind) {
  const lr::Automaton& weak = table_of(kind);
  const SettledCells settled = cells_losing_their_shift(weak);
  std::vector<ItemConflict> conflicts;
  if (settled.empty()) return conflicts;
  std::optional<lr::Automaton> resolved_lalr;
  if (suspects_) resolved_lalr = lr::resolve(*grammar_, lalr_).automaton;
  for (const lr::State& state : suspects_ ? *resolved_lalr : resolved_lr1()) {
    for (auto at = settled.lower_bound({state.core, end_token});
         at != settled.end() && at->second.state == state.core; ++at) {
      lr::Cell cell = at->second;
      if (state.transition(cell.token) != nullptr ||
          std::ranges::binary_search(state.errors, cell.token) !=
              apply_precedence(*grammar_, cell)) {
        conflicts.push_back(conflict_of(*grammar_, weak[cell.state], at->second, strings_));
      }
    }
  }
  if (!suspects_ || !conflicts.empty()) return conflicts;
  for (const lr::Cell& cell : misled_on_some_stack(cells_losing_their_shift(lalr_))) {
    conflicts.push_back(conflict_of(*grammar_, weak[cell.state], cell, strings_));
  }
  return conflicts;
}

std::vector<lr::Cell> Membership::misled_on_some_stack(SettledCells settled) {
  std::erase_if(settled,
                [&](const auto& entry) { return !suspects_->contains(entry.second.token); });
  if (settled.empty()) return {};
  Asked asked(grammar_->symbols().size());
  ask_about(settled, asked);
  CarryingAutomaton automaton(*grammar_, lalr_, 1,
                              CarryingAutomaton::pass_only(*grammar_, std::move(asked), matcher_),
                              strings_, *meter_);
  std::vector<lr::Cell> misled;
  const auto forbids = [&](CopyId copy, SymbolId token) {
    const auto found = settled.find({automaton.core(copy).core, token});
    if (found == settled.end()) return false;
    lr::Cell merged = found->second;
    const auto [left, is_error] = settle_in(automaton, copy, merged);
    if (left.shifts || is_error != apply_precedence(*grammar_, merged))
      misled.push_back(found->second);
    return !left.shifts;
  };
  while (automaton.expand_next(forbids) != none<CopyId> && misled.empty()) meter_->spend(100);
  return misled;
}

TokenSet Membership::suspects() {
  TokenSet tokens = grammar_->no_tokens();
  for (const ItemConflict& conflict : misled_by_precedence(Class::lalr))
    tokens.insert(strings_[conflict.lookahead][0]);
  return tokens;
}

void Membership::ask_about(const SettledCells& settled, Asked& asked) {
  for (const auto& [place, cell] : settled) {
    for (const RuleId rule : cell.rules)
      asked[(*grammar_)[rule].lhs].push_back(strings_.repeat(cell.token, 1));
  }
}

std::pair<lr::Cell, bool> Membership::settle_in(const CarryingAutomaton& automaton, CopyId copy,
                                                lr::Cell cell) {
  std::erase_if(cell.rules, [&](RuleId rule) {
    return !contains(automaton.carried(copy, grammar_->last_item(rule)),
                     strings_.repeat(cell.token, 1));
  });
  const bool is_error = apply_precedence(*grammar_, cell);
  return {std::move(cell), is_error};
}

std::vector<ItemConflict> Membership::narrow_all(std::span<const ItemConflict> conflicts,
                                                 Context context, std::size_t k, std::size_t most) {
  std::vector<ItemConflict> found;
  if (conflicts.empty()) return found;
  Narrower narrower(*grammar_, lalr_, context, matcher_, strings_, *meter_);
  for (const ItemConflict& conflict : conflicts) narrower.narrow(conflict, k, most, found);
  return found;
}

std::vector<ItemConflict> Membership::narrowed(Class kind, std::size_t k, std::size_t most) {
  const Context context =
      kind == Class::slr || kind == Class::ll ? Context::anywhere : Context::of_state;
  return narrow_all(kind == Class::ll    ? rule_choices(*grammar_)
                    : kind == Class::plr ? left_side_choices(*grammar_, lalr_)
                                         : first_conflicts(kind),
                    context, k, most);
}

std::vector<ItemConflict> Membership::conflicts(Class kind, std::size_t k, std::size_t most) {
  std::vector<ItemConflict> found = narrowed(kind, k, most);
  if (found.size() < most) std::ranges::move(misled_by_precedence(kind), std::back_inserter(found));
  return found;
}

Refutation Membership::describe(std::span<const SymbolId> stack,
                                const ItemConflict& conflict) const {
  constexpr std::size_t most_shown = 8;
  const ItemId one = conflict.sides[0].front();
  const ItemId other = conflict.sides[1].front();
  const std::string place =
      stack.empty()
          ? "at the start"
          : fmt::format("after {}{}", stack.size() > most_shown ? "… " : "",
                        show_symbols(*grammar_, stack.last(std::min(stack.size(), most_shown))));
  return {fmt::format("{}, {} fits both [{}] and [{}]", place,
                      show_symbols(*grammar_, strings_[conflict.lookahead]),
                      show_item(*grammar_, one), show_item(*grammar_, other)),
          {grammar_->rule_of(one), grammar_->rule_of(other)}};
}

std::optional<Refutation> Membership::find_on_one_stack(std::span<const ItemConflict> conflicts,
                                                        std::size_t k,
                                                        const SettledCells& settled) {
  const Grammar& grammar = *grammar_;
  // A conflict goes by its state, or if it has none, by the nonterminal that a state must expect.
  std::multimap<std::pair<lr::StateId, SymbolId>, const ItemConflict*> places;
  for (const ItemConflict& conflict : conflicts) {
    const bool has_state = conflict.state != none<lr::StateId>;
    places.emplace(std::pair(conflict.state,
                             has_state ? none<SymbolId> : grammar.lhs_of(conflict.sides[0][0])),
                   &conflict);
  }
  Asked asked = asked_by(grammar, conflicts, matcher_);
  ask_about(settled, asked);
  CarryingAutomaton automaton(grammar, lalr_, k,
                              CarryingAutomaton::pass_only(grammar, std::move(asked), matcher_),
                              strings_, *meter_);
  const auto forbids = [&](CopyId copy, SymbolId token) {
    const auto found = settled.find({automaton.core(copy).core, token});
    return found != settled.end() && !settle_in(automaton, copy, found->second).first.shifts;
  };
  for (CopyId copy{}; (copy = automaton.expand_next(forbids)) != none<CopyId>;) {
    std::vector keys{std::pair(automaton.core(copy).core, none<SymbolId>)};
    for (const lr::Transition& go : automaton.core(copy).gotos) {
      keys.emplace_back(none<lr::StateId>, go.symbol);
    }
    for (const auto& key : keys) {
      for (auto [at, end] = places.equal_range(key); at != end; ++at) {
        ItemConflict here{at->second->state, at->second->lookahead, {}};
        for (const std::vector<ItemId>& side : at->second->sides) {
          const auto fitting = std::ranges::find_if(side, [&](ItemId item) {
            return matcher_.begins(grammar.rest_of(item), automaton.carried(copy, item),
                                   here.lookahead);
          });
          if (fitting != side.end()) here.sides.push_back({*fitting});
        }
        if (here.sides.size() > 1) return describe(automaton.shortest_stack(copy), here);
      }
    }
  }
  return std::nullopt;
}

std::optional<Refutation> Membership::refute(Class kind, std::size_t k) {
  if (kind == Class::slr || kind == Class::lalr) {
    const std::vector<ItemConflict> found = conflicts(kind, k, 1);
    if (found.empty()) return std::nullopt;
    const lr::ShortestPaths paths(lalr_, ShortestYields(*grammar_));
    return describe(spelled_by(*grammar_, lalr_, paths.states_to(found[0].state)), found[0]);
  }
  if (kind == Class::plr) {
    if (auto refutation = needed_precedence()) return refutation;
    if (auto refutation = refute(Class::lr, k)) return refutation;
  }
  // A grammar outside the class mostly has far too many conflicts to list, and any few show it.
  for (const std::size_t most : {std::size_t{32}, SIZE_MAX}) {
    const std::vector<ItemConflict> conflicts = narrowed(kind, k, most);
    if (conflicts.empty()) break;
    const SettledCells settled =
        kind == Class::lr ? cells_losing_their_shift(lalr_) : SettledCells();
    if (auto refutation = find_on_one_stack(conflicts, k, settled)) return refutation;
    if (conflicts.size() < most) break;
  }
  return std::nullopt;
}

std::optional<Refutation> Membership::needed_precedence() {
  for (const lr::Cell& cell : lr::find_conflicts(lalr_)) {
    lr::Cell left = cell;
    apply_precedence(*grammar_, left);
    // Every copy of the state has the shift, and some copy has each reduction.
    if (left != cell) {
      return find_on_one_stack(
          std::array{conflict_of(*grammar_, lalr_[cell.state], cell, strings_)}, 1);
    }
  }
  return std::nullopt;
}

}  // namespace takin::classes
