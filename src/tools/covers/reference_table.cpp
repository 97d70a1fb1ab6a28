#include "tools/covers/reference_table.h"

#include "analysis/lr/construction.h"
#include "base/digraph.h"
#include "grammar/first_follow.h"

namespace takin::covers {
namespace {

// Applies precedence. The result is equal for two cells in which a parser does the same, and
// nothing if the cell is empty.
std::optional<std::pair<bool, RuleId>> winner_in(const Grammar& grammar, lr::Cell& cell) {
  if (apply_precedence(grammar, cell)) return std::pair(false, none<RuleId>);
  if (cell.action_count() == 0) return std::nullopt;
  return std::pair(true, cell.rule_at(0));
}

Rows<lr::StateId, lr::Cell> conflicts_by_state(const lr::Automaton& automaton) {
  std::vector<std::pair<lr::StateId, lr::Cell>> cells;
  for (const lr::Cell& cell : lr::find_conflicts(automaton)) cells.emplace_back(cell.state, cell);
  return Rows<lr::StateId, lr::Cell>::grouped(automaton.size(), cells);
}

}  // namespace

ReferenceTable::ReferenceTable(const Grammar& grammar, lr::Automaton lr1, Conflicts conflicts,
                               Meter& meter)
    : grammar_(grammar),
      meter_(meter),
      automaton_(std::move(lr1)),
      nodes_(
          grammar,
          [this](std::uint32_t state, SymbolId symbol) {
            return raw(automaton_[lr::StateId{state}].target(symbol));
          },
          meter),
      lost_shifts_(automaton_.size(), grammar.no_tokens()),
      reached_(automaton_.size()) {
  std::vector<lr::Cell> cells = lr::find_conflicts(automaton_);
  for (lr::Cell& cell : cells) {
    apply_precedence(grammar, cell);
    if (!cell.shifts) lost_shifts_[cell.state].insert(cell.token);
  }
  find_reached_states();
  find_follow_sets();
  if (conflicts == Conflicts::refuse) return;
  for (const lr::Cell& cell : cells) {
    if (cell.action_count() < 2 || !reached_.contains(cell.state)) continue;
    std::vector<RuleId>& rules = kept_[{automaton_[cell.state].core, cell.token}];
    rules.insert(rules.end(), cell.rules.begin(), cell.rules.end());
    sort_unique(rules);
  }
}

std::vector<RuleId> ReferenceTable::ranked_rules(const lr::Automaton& weak) const {
  std::vector<RuleId> ranked;
  for (const auto& [place, rules] : kept_) {
    if (rules.size() > 1) ranked.insert(ranked.end(), rules.begin(), rules.end());
  }
  // Once a rule has beaten the shift, precedence spares the later ones.
  for (const lr::Cell& cell : lr::find_conflicts(weak)) {
    lr::Cell left = cell;
    apply_precedence(grammar_, left);
    if (cell.rules.size() > 1 && left.shifts != cell.shifts)
      ranked.insert(ranked.end(), cell.rules.begin(), cell.rules.end());
  }
  sort_unique(ranked);
  return ranked;
}

void ReferenceTable::find_reached_states() {
  reached_.insert(lr::start_state);
  for (std::vector pending{lr::start_state}; !pending.empty();) {
    const lr::StateId state = pending.back();
    pending.pop_back();
    automaton_[state].for_each_transition([&](const lr::Transition& move) {
      const bool is_lost =
          grammar_.is_token(move.symbol) && lost_shifts_[state].contains(move.symbol);
      if (!is_lost && reached_.insert(move.target)) pending.push_back(move.target);
    });
  }
}

void ReferenceTable::find_follow_sets() {
  struct Rest {
    TokenSet first;
    bool is_nullable;
  };
  const FirstSets first(grammar_);
  // What stands after each child in its rule.
  IdVector<SymbolId, std::vector<Rest>> rests(grammar_.symbols().size());
  for (const ItemId item : grammar_.items()) {
    if (!grammar_.is_nonterminal(grammar_.after_dot(item))) continue;
    TokenSet tokens = grammar_.no_tokens();
    const bool is_nullable = first.add_to(tokens, grammar_.rest_of(next(item)));
    rests[grammar_.lhs_of(item)].push_back({std::move(tokens), is_nullable});
  }
  const NodeGraph& graph = nodes_.graph;
  follow_.resize(graph.symbols.size(), grammar_.no_tokens());
  follow_[NodeId{0}].insert(end_token);
  std::vector<std::pair<NodeId, NodeId>> includes;
  for (const NodeId node : graph.symbols.ids()) {
    auto rest = rests[graph.symbols[node]].begin();
    for (const NodeId child : graph.children[node]) {
      follow_[child].insert(rest->first);
      if (rest++->is_nullable) includes.emplace_back(child, node);
    }
  }
  close_over(Rows<NodeId, NodeId>::grouped(follow_.size(), includes), follow_);
}

bool ReferenceTable::allows(lr::StateId state, lr::Cell cell) const {
  meter_.spend(32);
  lr::Cell own = lr::cell_at(automaton_, state, cell.token);
  const auto wanted = winner_in(grammar_, own);
  // Where the reference has no action, a reduction only puts off the syntax error.
  if (const auto found = winner_in(grammar_, cell); wanted && found != wanted) return false;
  if (cell.action_count() < 2) return true;
  const auto kept = kept_.find({automaton_[state].core, cell.token});
  return kept != kept_.end() && std::ranges::includes(kept->second, cell.rules);
}

IdVector<NodeId, NodeId> ReferenceTable::labels(const lr::Automaton& weak) const {
  const Rows<lr::StateId, lr::Cell> conflicts = conflicts_by_state(weak);
  IdVector<SymbolId, TokenSet> asked(grammar_.symbols().size(), grammar_.no_tokens());
  for (const lr::StateId state : reached_) {
    for (const lr::Cell& cell : conflicts[automaton_[state].core]) {
      if (allows(state, cell)) continue;
      for (const RuleId rule : cell.rules) asked[grammar_[rule].lhs].insert(cell.token);
    }
  }
  Interner<NodeId, TokenSet::Word> sets;
  IdVector<NodeId, NodeId> labels;
  for (const NodeId node : follow_.ids()) {
    TokenSet tokens = follow_[node];
    tokens.intersect(asked[nodes_.graph.symbols[node]]);
    labels.add(sets.intern(tokens.words()).id);
  }
  return labels;
}

bool ReferenceTable::suits_lalr(const Cover& cover) const {
  const lr::Automaton lalr = lr::construct(cover.grammar, lr::Construction::lalr);
  const Rows<lr::StateId, lr::Cell> conflicts = conflicts_by_state(lalr);
  for (const lr::State& state : lalr)
    meter_.spend(64 + state.shifts.size() + 8 * state.gotos.size());
  // The two automata run side by side. States that meet have the same transitions, in one order.
  IdVector<lr::StateId, std::vector<lr::StateId>> met(lalr.size());
  std::vector pending{std::pair(lr::start_state, lr::start_state)};
  const auto meet = [&](const lr::Transition& copy, const lr::Transition& own) {
    if (std::ranges::count(met[copy.target], own.target) > 0) return;
    met[copy.target].push_back(own.target);
    pending.emplace_back(copy.target, own.target);
  };
  while (!pending.empty()) {
    const auto [copy, state] = pending.back();
    pending.pop_back();
    for (lr::Cell cell : conflicts[copy]) {
      for (RuleId& rule : cell.rules) rule = cover.markers[rule].front().rule;
      std::ranges::sort(cell.rules);
      if (!allows(state, std::move(cell))) return false;
    }
    const lr::State& own = automaton_[state];
    for (std::size_t i = 0; i < own.shifts.size(); ++i) {
      if (!lost_shifts_[state].contains(own.shifts[i].symbol))
        meet(lalr[copy].shifts[i], own.shifts[i]);
    }
    for (std::size_t i = 0; i < own.gotos.size(); ++i) meet(lalr[copy].gotos[i], own.gotos[i]);
  }
  return true;
}

FollowTest::FollowTest(const ReferenceTable& reference, const lr::Automaton& slr,
                       const NodeGraph& graph, const IdVector<NodeId, NodeId>& classes)
    : reference_(reference), contested_(slr.size()), meetings_of_(graph.symbols.size()) {
  const Grammar& grammar = reference.grammar_;
  for (const lr::Cell& cell : lr::find_conflicts(slr)) {
    if (contested_[cell.state].empty()) contested_[cell.state] = grammar.no_tokens();
    contested_[cell.state].insert(cell.token);
  }
  for (const NodeId node : graph.symbols.ids()) classes_.add({grammar.no_tokens(), {node}});
  std::vector<lr::StateId> path;
  for (const NodeId node : classes.ids()) {
    classes_[classes[node]].follow.insert(reference.follow_[node]);
    const lr::StateId source{reference.nodes_.sources[node]};
    if (!reference.reached_.contains(source)) continue;
    for (const RuleId rule : grammar.rules_of(reference.nodes_.graph.symbols[node])) {
      path.assign(1, source);
      for (const SymbolId symbol : grammar[rule].rhs)
        path.push_back(reference.automaton_[path.back()].target(symbol));
      add_meeting(path, rule, classes);
    }
  }
}

// `path` has the states along the rule.
void FollowTest::add_meeting(std::span<const lr::StateId> path, RuleId rule,
                             const IdVector<NodeId, NodeId>& classes) {
  const Grammar& grammar = reference_.grammar_;
  const lr::State& state = reference_.automaton_[path.back()];
  if (contested_[state.core].empty() || !reference_.reached_.contains(path.back())) return;
  std::vector key{raw(path.back())};
  for (const lr::Reduction& reduction : state.reductions) {
    const Rule& other = grammar[reduction.rule];
    // The accepting rule has no node, and no lookahead.
    if (reduction.rule == accept_rule) continue;
    if (other.rhs.size() > grammar[rule].rhs.size()) return;
    const lr::StateId source = path[path.size() - 1 - other.rhs.size()];
    key.push_back(raw(classes[reference_.nodes_.at(raw(source), other.lhs)]));
  }
  const auto [meeting, is_new] = meetings_.intern(key);
  if (!is_new) return;
  for (const std::uint32_t node : std::span(key).subspan(1))
    meetings_of_[NodeId{node}].push_back(meeting);
}

bool FollowTest::holds(const Congruence& congruence, std::span<const NodeId> members,
                       const TokenSet& tokens) const {
  if (tokens.empty()) return true;
  TokenSet asked = tokens;
  for (const NodeId member : members) {
    reference_.meter_.spend(1 + 4 * meetings_of_[member].size());
    for (const MeetingId meeting : meetings_of_[member]) {
      const lr::StateId id{meetings_[meeting].front()};
      const lr::State& state = reference_.automaton_[id];
      if (!asked.assign_common(tokens.words(), contested_[state.core].words())) continue;
      const std::span<const std::uint32_t> nodes = meetings_[meeting].subspan(1);
      const std::span reductions = std::span(state.reductions).last(nodes.size());
      for (const SymbolId token : asked) {
        reference_.meter_.spend(8);
        lr::Cell cell{id, token, state.transition(token) != nullptr, {}};
        for (std::size_t i = 0; i < nodes.size(); ++i) {
          if (classes_[congruence.representative(NodeId{nodes[i]})].follow.contains(token))
            cell.rules.push_back(reductions[i].rule);
        }
        if (cell.action_count() > 1 && !reference_.allows(id, std::move(cell))) return false;
      }
    }
  }
  return true;
}

bool FollowTest::holds(const Congruence& finest) const {
  return std::ranges::all_of(
      classes_, [&](const Class& one) { return holds(finest, one.members, one.follow); });
}

bool FollowTest::try_merging(std::span<const NodeId> nodes, Congruence& congruence) {
  struct Before {
    NodeId whole;
    TokenSet follow;
    std::size_t member_count;
  };
  std::vector<Before> undo;
  Congruence trial = congruence;
  reference_.meter_.spend(classes_.size() / 16);
  const auto consent = [&](NodeId whole, NodeId absorbed) {
    Class& one = classes_[whole];
    const Class& other = classes_[absorbed];
    undo.push_back({whole, one.follow, one.members.size()});
    TokenSet gained = other.follow;
    gained.subtract(one.follow);
    TokenSet given = one.follow;
    given.subtract(other.follow);
    one.follow.insert(gained);
    reference_.meter_.spend(32 + other.members.size());
    if (!holds(trial, other.members, given) || !holds(trial, one.members, gained)) return false;
    one.members.insert(one.members.end(), other.members.begin(), other.members.end());
    return true;
  };
  if (trial.merge(nodes, reference_.meter_, consent)) {
    congruence = std::move(trial);
    return true;
  }
  for (; !undo.empty(); undo.pop_back()) {
    Class& one = classes_[undo.back().whole];
    one.follow = std::move(undo.back().follow);
    one.members.resize(undo.back().member_count);
  }
  return false;
}

}  // namespace takin::covers
