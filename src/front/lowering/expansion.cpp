#include "front/lowering/expansion.h"

#include <fmt/core.h>

#include "base/interner.h"
#include "front/lowering/actions.h"
#include "front/lowering/marks.h"
#include "front/lowering/paths.h"
#include "front/syntax/limits.h"

namespace takin::front {
namespace {

constexpr std::uint64_t most_multiplied_rules = 5'000;  // For one alternative.
constexpr std::uint64_t most_multiplied_symbols = 2'000'000;
constexpr std::uint64_t few_rules = 32;
constexpr std::int64_t most_expansion_steps = 60'000'000;

using Depths = std::vector<Paths::Depth>;

// Those of the symbols that the mid-rule action `leaf` refers to, which comes next in `state`.
Depths depths_for(const Paths& paths, const Paths::State& state, LeafId leaf) {
  Depths depths = state.depths;
  std::erase_if(depths, [&](const Paths::Depth& depth) {
    return !std::ranges::binary_search(paths.referred[leaf], depth.first);
  });
  return depths;
}

// What the expansions of all alternatives share.
struct Expander {
  Draft& draft;
  Diagnostics& diagnostics;
  Budget budget{most_expansion_steps};
  std::vector<DraftRule> rules = {};
  std::map<NameId, std::map<Depths, NameId>> midrule_copies = {};
  std::size_t tail_count = 0;

  DraftRule& add(DraftRule rule) {
    rule_limit.check(rules.size() + 1);
    take_out_marks(rule, draft);
    return rules.emplace_back(std::move(rule));
  }

  // Takes back the last rule, a round of a repetition, if its marks were all that it had.
  void drop_if_empty(const DraftRule& pattern) {
    const DraftRule& round = rules.back();
    if (round.rhs.size() > pattern.rhs.size()) return;
    const std::string message = "a round of this repetition can be a restriction and nothing else";
    if (!round.expansion.restrictions.empty() &&
        draft.reported.emplace(round.span.begin, message).second) {
      diagnostics.error(round.span, message);
    }
    rules.pop_back();
  }

  // A mid-rule action finds its symbols by their depth, and so is copied for each way they can lie.
  Occurrence use_of(const WrittenRule::Leaf& leaf, const Depths& depths) {
    Occurrence use = leaf.use;
    if (!use.midrule) return use;
    std::map<Depths, NameId>& copies = midrule_copies[use.symbol];
    const auto [copy, is_new] = copies.try_emplace(depths, use.symbol);
    if (is_new && copies.size() > 1) {
      SymbolEntry entry = draft.symbols[use.symbol];
      entry.name += fmt::format(".{}", copies.size());
      copy->second = draft.symbols.mention(entry.name, entry.span);
      draft.symbols[copy->second] = std::move(entry);
    }
    use.symbol = copy->second;
    return use;
  }
};

void multiply_out(const DraftRule& pattern, const Paths& paths, Expander& expander) {
  const WrittenRule& written = *pattern.ebnf.written;
  DraftRule rule = pattern;
  // The path so far: each state, and how many of its edges have been tried.
  std::vector<std::pair<const Paths::State*, std::size_t>> stack{{&paths.start(), 0}};
  while (!stack.empty()) {
    const Paths::State& state = *stack.back().first;
    const std::size_t index = stack.back().second++;
    if (index == state.edges.size()) {
      stack.pop_back();
      continue;
    }
    rule.truncate(pattern.rhs.size() + stack.size() - 1);
    const auto [leaf, target] = state.edges[index];
    if (leaf == none<LeafId>) {
      expander.add(rule);
      if (!pattern.ebnf.may_be_empty) expander.drop_if_empty(pattern);
      continue;
    }
    rule.append(expander.use_of(written.leaves[leaf], depths_for(paths, state, leaf)), leaf,
                written.leaves[leaf].place);
    stack.emplace_back(&paths.states[target], 0);
  }
}

// The edges of a state as a linked list. Equal lists are one, which merges equal states, and lets
// the edges of `a? b? c? ...` before each option share those after it. A cell stands for the
// nonempty paths that start with its edge or a later one, and becomes a tail if it is shared.
enum class CellId : std::uint32_t {};

struct Cell {
  LeafId leaf;
  std::uint32_t depths;  // Their number in Chain::depths_.
  std::uint32_t ends;    // 1 if a path may end after the leaf.
  NameId last_token;     // Of that path.
  CellId rest;           // What else may follow the leaf.
  CellId later;          // The other edges.
};

bool may_end(const Paths::State& state) {
  return std::ranges::count(state.edges, none<LeafId>, &Paths::Edge::leaf) > 0;
}

class Chain {
public:
  Chain(const DraftRule& pattern, const Paths& paths, Expander& expander)
      : pattern_(pattern),
        written_(*pattern.ebnf.written),
        paths_(paths),
        expander_(expander),
        actions_(resolve_chained_actions(pattern, expander.draft, expander.diagnostics)) {}

  void run() && {
    const CellId first = make_cells();
    count_uses(first);
    DraftRule whole = pattern_;
    whole.append(tail_for(first), none<LeafId>, 0);
    whole.expected = {};
    auto actions = std::make_shared<RuleActions>();
    actions->midrule.resize(whole.rhs.size());
    actions->final = std::move(actions_.final);
    whole.resolved = std::move(actions);
    whole.expansion.slots = actions_.slots;
    expander_.add(std::move(whole));
    if (may_end(paths_.start())) add_rule(tails_.at(first), {}, none<CellId>, none<NameId>);
    for (std::size_t i = 0; i < tail_order_.size(); ++i) define_tail(tail_order_[i]);
  }

private:
  [[nodiscard]] Cell cell(CellId id) const { return cells_[id][0]; }

  CellId make_cells() {
    std::map<Depths, std::uint32_t> numbers;
    IdVector<PathStateId, CellId> lists(paths_.states.size(), none<CellId>);
    IdSet<PathStateId> ends(paths_.states.size());
    for (const PathStateId id : paths_.bottom_up) {
      const Paths::State& state = paths_.states[id];
      if (may_end(state)) ends.insert(id);
      for (std::size_t i = state.edges.size(); i-- > 0;) {
        const auto [leaf, target] = state.edges[i];
        if (leaf == none<LeafId>) continue;
        const auto [depths, is_new] =
            numbers.try_emplace(depths_for(paths_, state, leaf), depths_.size());
        if (is_new) depths_.push_back(depths->first);
        const bool is_last = ends.contains(target);
        const Cell one{leaf,
                       depths->second,
                       is_last ? 1U : 0U,
                       is_last ? paths_.states[target].last_token : none<NameId>,
                       lists[target],
                       lists[id]};
        lists[id] = cells_.intern({&one, 1}).id;
      }
    }
    return lists[PathStateId{0}];
  }

  // A cell comes after those that it points to.
  void count_uses(CellId first) {
    uses_.resize(cells_.size(), 0);
    uses_[first] = 1;
    for (std::size_t i = cells_.size(); i-- > 0;) {
      if (uses_[id_at<CellId>(i)] == 0) continue;
      const Cell user = cell(id_at<CellId>(i));
      for (const CellId used : {user.rest, user.later}) {
        if (used != none<CellId>) ++uses_[used];
      }
    }
  }

  const Occurrence& tail_for(CellId id) {
    const auto [tail, is_new] = tails_.try_emplace(id, pattern_.lhs);
    if (!is_new) return tail->second;
    SymbolTable& symbols = expander_.draft.symbols;
    const NameId symbol = symbols.mention(
        fmt::format("{}…{}", symbols[pattern_.lhs.symbol].name, ++expander_.tail_count),
        pattern_.span);
    symbols.define(symbol, pattern_.span);
    symbols[symbol].is_hidden = symbols[symbol].is_tail = true;
    symbols[symbol].has_value = false;
    tail_order_.push_back(id);
    return tail->second = {symbol, pattern_.span};
  }

  // Cells with one use are written out in place.
  void define_tail(CellId first) {
    const Occurrence& tail = tails_.at(first);
    std::vector<Cell> passed;
    std::vector<std::pair<CellId, std::size_t>> pending{{first, 0}};
    while (!pending.empty() && !expander_.budget.is_spent()) {
      const auto [id, length] = pending.back();
      pending.pop_back();
      if (id == none<CellId>) continue;
      passed.resize(length);
      if (id != first && uses_[id] > 1) {
        add_rule(tail, passed, id, none<NameId>);
        continue;
      }
      const Cell& last = passed.emplace_back(cell(id));
      if (last.ends != 0) add_rule(tail, passed, none<CellId>, last.last_token);
      pending.emplace_back(last.later, length);
      pending.emplace_back(last.rest, length + 1);
    }
  }

  void add_rule(const Occurrence& tail, std::span<const Cell> passed, CellId rest,
                NameId last_token) {
    constexpr std::size_t cost_of_symbol = 30;
    expander_.budget.spend(cost_of_symbol * passed.size());
    DraftRule rule{.lhs = tail,
                   .precedence_token = pattern_.precedence_token,
                   .span = pattern_.span,
                   .origin = pattern_.origin,
                   .expansion = {.is_ebnf = true},
                   .token_before = last_token};
    auto actions = std::make_shared<RuleActions>();
    for (const Cell& one : passed) {
      const WrittenRule::Leaf& leaf = written_.leaves[one.leaf];
      rule.append(expander_.use_of(leaf, depths_[one.depths]), one.leaf, leaf.place);
      rule.expansion.held_in.push_back(actions_.slot_of[one.leaf]);
      actions->midrule.push_back(at_depths(actions_.midrule[one.leaf], depths_[one.depths]));
    }
    if (rest == none<CellId>) {
      rule.expected = pattern_.expected;
      rule.preference = pattern_.preference;
    } else {
      rule.append(tail_for(rest), none<LeafId>, 0);
      rule.expansion.held_in.push_back(none<SlotId>);
      actions->midrule.emplace_back();
    }
    rule.resolved = std::move(actions);
    expander_.add(std::move(rule));
  }

  // A mid-rule action runs while the symbols before it are still on the stack.
  static std::optional<ActionCode> at_depths(std::optional<ActionCode> action,
                                             const Depths& depths) {
    if (!action) return action;
    for (auto& part : action->parts) {
      const auto* held = std::get_if<HeldReference>(&part);
      if (held == nullptr) continue;
      Reference reference{held->kind, std::nullopt, held->type};
      for (const auto& [leaf, depth] : depths) {
        if (std::ranges::binary_search(held->slots, SlotId{raw(leaf)})) {
          reference.offset = -static_cast<int>(depth);
        }
      }
      reference.is_absent = !reference.offset;
      part = std::move(reference);
    }
    return action;
  }

  const DraftRule& pattern_;
  const WrittenRule& written_;
  const Paths& paths_;
  Expander& expander_;
  ChainedActions actions_;
  Interner<CellId, Cell> cells_;
  std::vector<Depths> depths_;
  IdVector<CellId, std::size_t> uses_;
  std::map<CellId, Occurrence> tails_;
  std::vector<CellId> tail_order_;
};

bool can_multiply_all(const std::vector<DraftRule>& rules,
                      const std::map<std::size_t, Paths>& all) {
  std::uint64_t rule_count = rules.size() - all.size();
  std::uint64_t symbol_count = 0;
  for (const auto& [index, paths] : all) {
    if (paths.start().count > most_multiplied_rules) return false;
    rule_count += paths.start().count;
    symbol_count += paths.start().total_length;
  }
  return rule_count <= rule_limit.most && symbol_count <= most_multiplied_symbols;
}

bool refuse_expansion(const DraftRule& rule, Diagnostics& diagnostics) {
  diagnostics.error(rule.span, "this alternative stands for too many rules")
      .help(rule.lhs_rest.empty()
                ? "options that start alike add to them, and so do those that a mid-rule action "
                  "refers to: move some of the options into a nonterminal"
                : "in an unrestricted rule each option doubles them: move some of the options "
                  "into a nonterminal");
  return false;
}

}  // namespace

bool expand_ebnf(Draft& draft, Diagnostics& diagnostics) {
  Expander expander{draft, diagnostics};
  std::map<std::size_t, Paths> all;
  for (std::size_t i = 0; i < draft.rules.size(); ++i) {
    if (!draft.rules[i].ebnf.written) continue;
    std::optional<Paths> paths = find_paths(draft.rules[i], draft, expander.budget);
    if (!paths) return refuse_expansion(draft.rules[i], diagnostics);
    all.emplace(i, std::move(*paths));
  }
  if (all.empty()) return true;

  const bool multiplies_all = can_multiply_all(draft.rules, all);
  std::uint64_t symbol_count = 0;
  for (std::size_t i = 0; i < draft.rules.size(); ++i) {
    DraftRule& rule = draft.rules[i];
    if (!rule.ebnf.written) {
      expander.add(std::move(rule));
      continue;
    }
    const Paths& paths = all.at(i);
    const std::uint64_t count = paths.start().count;
    // An unrestricted rule hands values from its right side to its left, which a tail would hide.
    if (multiplies_all || count <= few_rules || !rule.lhs_rest.empty()) {
      symbol_count += paths.start().total_length;
      if (count > most_multiplied_rules || symbol_count > most_multiplied_symbols) {
        return refuse_expansion(rule, diagnostics);
      }
      multiply_out(rule, paths, expander);
    } else {
      Chain(rule, paths, expander).run();
      if (expander.budget.is_spent()) return refuse_expansion(rule, diagnostics);
    }
  }
  draft.rules = std::move(expander.rules);
  return true;
}

}  // namespace takin::front
