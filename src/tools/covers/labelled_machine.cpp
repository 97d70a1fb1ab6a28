#include "tools/covers/labelled_machine.h"

#include <set>

#include "base/diagnostic.h"
#include "base/interner.h"

namespace takin::covers {
namespace {

// An exact label is the first token of an input, and what the deciders make of that input.
class ExactLabels {
public:
  ExactLabels(const Grammar& grammar, const tables::Deciders& deciders) {
    constexpr std::int64_t most_steps = 20'000'000;
    constexpr std::size_t most_labels = 10'000;
    std::vector<regular::StateId> starts;
    for (const tables::Decision& decision : deciders.decisions) starts.push_back(decision.start);
    Budget budget(most_steps);
    labeller_ = reverse(deciders.machine, starts, grammar.input_alphabet(), raw(end_token), budget)
                    .value_or(regular::Labeller());
    keys_.intern(std::array{raw(end_token), raw(regular::start_state)});
    while (dfa.size() < keys_.size()) {
      if (labeller_.dfa.empty() || keys_.size() > most_labels) {
        throw LimitExceeded("the labels need too large a machine");
      }
      regular::State state;
      for (const auto& [token, target] : labeller_.dfa[inner(id_at<Label>(dfa.size()))].edges) {
        state.edges.push_back({token, keys_.intern(std::array{token, raw(target)}).id});
      }
      dfa.add(std::move(state));
    }
  }

  [[nodiscard]] SymbolId token(Label label) const { return SymbolId{keys_[label][0]}; }
  [[nodiscard]] std::uint32_t option(Label label, tables::DecisionId decision) const {
    return labeller_.answers[inner(label)][raw(decision)];
  }

  regular::Dfa dfa;

private:
  [[nodiscard]] regular::StateId inner(Label label) const {
    return regular::StateId{keys_[label][1]};
  }

  regular::Labeller labeller_;
  Interner<Label, std::uint32_t> keys_;
};

// Merges labels, and with them those that their moves lead to, unless two must stay apart.
class LabelMerger {
public:
  struct Group {
    LabelSet members;
    LabelSet enemies;
    std::vector<Label> moves;  // By token. None where no sentence has the move.
  };

  LabelMerger(IdVector<Label, Group> groups, Meter& meter)
      : groups_(std::move(groups)), meter_(meter) {
    for (const Label label : groups_.ids()) leaders_.add(label);
  }

  void merge(const LabelSet& labels) {
    std::vector<Label> kept;
    for (const Label label : labels) {
      if (leader(label) != label) continue;
      if (std::ranges::none_of(kept, [&](Label one) { return try_merge(one, label); })) {
        kept.push_back(label);
      }
    }
  }

  [[nodiscard]] Label leader(Label label) const {
    while (leaders_[label] != label) label = leaders_[label];
    return label;
  }
  [[nodiscard]] const Group& operator[](Label leader) const { return groups_[leader]; }

private:
  bool try_merge(Label one, Label other) {
    std::map<Label, Group> before;
    std::vector<Label> absorbed;
    for (std::vector pending{std::pair(one, other)}; !pending.empty();) {
      const auto [into, from] =
          std::minmax({leader(pending.back().first), leader(pending.back().second)});
      pending.pop_back();
      if (into == from) continue;
      if (groups_[into].enemies.meets(groups_[from].members)) {
        for (auto& [label, group] : before) groups_[label] = std::move(group);
        for (const Label label : absorbed) leaders_[label] = label;
        return false;
      }
      before.try_emplace(into, groups_[into]);
      absorbed.push_back(from);
      leaders_[from] = into;
      absorb(groups_[into], groups_[from], pending);
    }
    return true;
  }

  void absorb(Group& into, const Group& from, std::vector<std::pair<Label, Label>>& pending) {
    meter_.spend(into.moves.size() / 4);
    into.members.insert(from.members);
    into.enemies.insert(from.enemies);
    for (std::size_t token = 0; token < into.moves.size(); ++token) {
      if (into.moves[token] == none<Label>) into.moves[token] = from.moves[token];
      if (from.moves[token] != none<Label> && from.moves[token] != into.moves[token]) {
        pending.emplace_back(into.moves[token], from.moves[token]);
      }
    }
  }

  IdVector<Label, Group> groups_;
  Meter& meter_;
  IdVector<Label, Label> leaders_;
};

class LabelMachineMaker {
public:
  LabelMachineMaker(const Grammar& grammar, const lr::Automaton& automaton,
                    const tables::ParserPlan& plan, const Walks& walks, Meter& meter)
      : grammar_(grammar),
        automaton_(automaton),
        plan_(plan),
        walks_(walks),
        meter_(meter),
        exact_(grammar, plan.deciders),
        no_labels_(exact_.dfa.size()),
        after_symbols_(grammar.symbols().size(), no_labels_),
        in_states_(automaton.size(), no_labels_) {}

  LabelMachine run() && {
    follow_labels();
    LabelSet occurring = no_labels_;
    for (const LabelSet& labels : in_states_) occurring.insert(labels);
    for (const LabelSet& labels : after_symbols_) occurring.insert(labels);
    LabelMerger merger(single_groups(), meter_);
    merger.merge(occurring);

    LabelMachine machine;
    images_.resize(exact_.dfa.size(), none<Label>);
    for (const Label label : occurring) {
      const Label leader = merger.leader(label);
      images_[label] = leader == label ? machine.dfa.add({}) : images_[leader];
    }
    for (const Label label : occurring) {
      if (merger.leader(label) != label) continue;
      for (const SymbolId token : grammar_.terminals()) {
        const Label target = merger[label].moves[raw(token)];
        if (target == none<Label>) continue;
        machine.dfa[images_[label]].edges.push_back({raw(token), images_[target]});
      }
    }
    for (const LabelSet& labels : after_symbols_) machine.after.add(image(labels, machine));
    for (const lr::StateId state : automaton_.ids())
      machine.actions.add(actions_of(state, machine));
    for (const auto& [cell, labels] : overruled_) machine.overruled[cell] = image(labels, machine);
    return machine;
  }

private:
  [[nodiscard]] RuleId action(lr::StateId state, Label label) const {
    tables::Action action = plan_.action(tables::StateId{raw(state)}, exact_.token(label));
    if (action.is(tables::Action::Kind::decide)) {
      const tables::DecisionId id = action.decision();
      action = plan_.deciders.decisions[id].options[exact_.option(label, id)];
    }
    if (action.is(tables::Action::Kind::reduce)) return action.rule();
    if (!action.is(tables::Action::Kind::shift)) return LabelMachine::refuse;
    // The labelled grammar has a rule for the whole input, and must reduce by it.
    return exact_.token(label) == end_token ? accept_rule : LabelMachine::shift;
  }

  // Finds the labels that can follow each symbol, and those on which each state can have to act.
  void follow_labels() {
    std::vector<GuardedRule> rules;
    LabelSet all = no_labels_;
    for (const Label label : exact_.dfa.ids()) all.insert(label);
    for (const RuleId rule : grammar_.rules()) {
      rules.push_back({grammar_[rule].lhs, grammar_[rule].rhs, rule, all});
    }
    const Crossings crossings(exact_.dfa, grammar_.symbols().size(), rules, false, meter_);

    IdVector<GotoId, LabelSet> after(walks_.gotos.size(), no_labels_);
    after[Walks::root].insert(LabelMachine::of_end);
    in_states_[automaton_[lr::start_state].target(grammar_.start())].insert(LabelMachine::of_end);
    for (std::set pending{Walks::root}; !pending.empty();) {
      const GotoId id = pending.extract(pending.begin()).value();
      after_symbols_[walks_.gotos[id].symbol].insert(after[id]);
      for (const WalkId walk : walks_.gotos[id].walks) {
        LabelSet labels = reduced_before(walks_.walks[walk], after[id]);
        const std::span<const Walks::Step> steps = walks_.steps[walk];
        for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
          meter_.spend(labels.size() / 4 + 4);
          after_symbols_[step->symbol].insert(labels);
          if (step->go != none<GotoId> && after[step->go].insert(labels)) pending.insert(step->go);
          labels = crossings.before(step->symbol, labels);
          if (step->go == none<GotoId>) in_states_[step->from].insert(labels);
        }
      }
    }
  }

  // Those of the labels that precedence leaves to the walk's reduction.
  LabelSet reduced_before(const Walks::Walk& walk, LabelSet labels) {
    in_states_[walk.end].insert(labels);
    const lr::State& state = automaton_[walk.end];
    const TokenSet& lookahead = state.reduction(walk.rule).lookahead;
    for (const Label label : LabelSet(labels)) {
      const SymbolId token = exact_.token(label);
      if (lookahead.contains(token) && !std::ranges::binary_search(state.errors, token)) continue;
      overruled_.try_emplace({walk.end, walk.rule}, no_labels_).first->second.insert(label);
      labels.erase(label);
    }
    return labels;
  }

  [[nodiscard]] IdVector<Label, LabelMerger::Group> single_groups() const {
    meter_.spend(exact_.dfa.size() * grammar_.tokens().size());
    IdVector<Label, LabelMerger::Group> groups(
        exact_.dfa.size(),
        {no_labels_, no_labels_, std::vector(grammar_.tokens().size(), none<Label>)});
    for (const Label label : groups.ids()) groups[label].members.insert(label);
    for (const SymbolId token : grammar_.terminals()) {
      for (const Label label : after_symbols_[token]) {
        groups[label].moves[raw(token)] = exact_.dfa[label].after(raw(token));
      }
    }
    for (const lr::StateId state : automaton_.ids()) {
      std::map<RuleId, LabelSet> by_action;
      for (const Label label : in_states_[state]) {
        by_action.try_emplace(action(state, label), no_labels_).first->second.insert(label);
      }
      for (const auto& [own, labels] : by_action) {
        LabelSet others = in_states_[state];
        others.subtract(labels);
        for (const Label label : labels) groups[label].enemies.insert(others);
      }
    }
    return groups;
  }

  [[nodiscard]] LabelSet image(const LabelSet& labels, const LabelMachine& machine) const {
    LabelSet result(machine.dfa.size());
    for (const Label label : labels) result.insert(images_[label]);
    return result;
  }

  [[nodiscard]] IdVector<Label, RuleId> actions_of(lr::StateId state,
                                                   const LabelMachine& machine) const {
    std::map<Label, RuleId> known;
    std::map<RuleId, std::size_t> counts{{LabelMachine::shift, 0}};
    for (const Label label : in_states_[state]) {
      const auto [entry, is_new] = known.try_emplace(images_[label], action(state, label));
      if (is_new) ++counts[entry->second];
    }
    const auto commonest =
        std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; });
    IdVector<Label, RuleId> actions(machine.dfa.size(), commonest->first);
    for (const auto& [label, own] : known) actions[label] = own;
    return actions;
  }

  const Grammar& grammar_;
  const lr::Automaton& automaton_;
  const tables::ParserPlan& plan_;
  const Walks& walks_;
  Meter& meter_;

  // All these are of exact labels.
  ExactLabels exact_;
  LabelSet no_labels_;
  IdVector<SymbolId, LabelSet> after_symbols_;
  IdVector<lr::StateId, LabelSet> in_states_;
  std::map<std::pair<lr::StateId, RuleId>, LabelSet> overruled_;
  IdVector<Label, Label> images_;
};

}  // namespace

LabelMachine find_label_machine(const Grammar& grammar, const lr::Automaton& automaton,
                                const tables::ParserPlan& plan, const Walks& walks, Meter& meter) {
  return LabelMachineMaker(grammar, automaton, plan, walks, meter).run();
}

}  // namespace takin::covers
