#include "analysis/lookahead/partition.h"

#include <set>

#include "analysis/lookahead/suffix_classes.h"
#include "analysis/lr/lr0.h"
#include "analysis/lr/paths.h"
#include "base/interner.h"

namespace takin::lookahead {
namespace {

// Adds the closure items. A lookahead is a ClassSet or a set of examples, as `across` and `grow`
// have it.
template <class Lookahead, class Across, class Grow>
void close_items(const Grammar& grammar, std::map<ItemId, Lookahead>& items, Across across,
                 Grow grow) {
  std::vector<ItemId> pending;
  pending.reserve(items.size());
  for (const auto& item : items) pending.push_back(item.first);
  while (!pending.empty()) {
    const ItemId item = pending.back();
    pending.pop_back();
    if (!grammar.is_nonterminal(grammar.after_dot(item))) continue;
    const Lookahead passed = across(grammar.rest_of(next(item)), items.at(item));
    for (const RuleId rule : grammar.rules_of(grammar.after_dot(item))) {
      const auto [child, is_new] = items.try_emplace(grammar.first_item(rule), passed);
      if (is_new || grow(child->second, passed)) pending.push_back(child->first);
    }
  }
}

// The index in `cell` of the action that `item` calls for, if any.
std::optional<std::size_t> action_of(const Grammar& grammar, const lr::Cell& cell, ItemId item) {
  if (grammar.after_dot(item) == cell.token) return cell.index_of(none<RuleId>);
  return grammar.rest_of(item).empty() ? cell.index_of(grammar.rule_of(item)) : std::nullopt;
}

class PartitionTest {
public:
  PartitionTest(const Specification& specification, DecidedTable& table,
                std::vector<lr::Cell> conflicts, const TokenSet& tokens)
      : grammar_(specification.grammar),
        table_(table),
        blocks_(partition_machine(specification)),
        classes_(grammar_, blocks_, {regular::start_state}, tokens),
        cells_(table.automaton.size()) {
    for (lr::Cell& cell : conflicts) cells_[cell.state].push_back(std::move(cell));
  }

  std::vector<PartitionFault> run() && {
    // The canonical automaton is exact but can be huge, so first try one copy of each state.
    build(true);
    if (std::ranges::any_of(choices_, &has_clash)) build(false);
    const lr::SplitAutomaton split = lr::assemble_copies(table_.automaton, copies_);
    std::vector<PartitionFault> faults = find_faults(split);
    install(split);
    return faults;
  }

private:
  using Items = std::map<ItemId, ClassSet>;
  // For each conflict of a state and each block, the actions that can be right.
  using Choices = std::vector<std::map<std::size_t, std::set<std::size_t>>>;

  static bool is_clash(const Choices::value_type& by_block) {
    return std::ranges::any_of(by_block, [](const auto& block) { return block.second.size() > 1; });
  }
  static bool has_clash(const Choices& choices) { return std::ranges::any_of(choices, is_clash); }

  [[nodiscard]] Choices choices_in(lr::StateId state, const Items& items) const {
    Choices choices;
    for (const lr::Cell& cell : cells_[state]) {
      auto& by_block = choices.emplace_back();
      for (const auto& [item, after] : items) {
        const std::optional<std::size_t> action = action_of(grammar_, cell, item);
        if (!action) continue;
        for (const ClassId id : classes_.across(grammar_.rest_of(item), after)) {
          if (classes_.next_token(id) == cell.token) by_block[classes_.block(id)].insert(*action);
        }
      }
    }
    return choices;
  }

  void build(bool merges_by_state) {
    Interner<lr::CopyId, ClassSet::Word> keys;
    IdVector<lr::CopyId, Items> kernels;
    std::set<lr::CopyId> pending;
    std::size_t entries = 0;
    copies_ = {};
    const auto copy_for = [&](lr::StateId state, const Items& kernel) {
      std::vector<ClassSet::Word> key{raw(state)};
      for (const auto& item : kernel) {
        if (!merges_by_state) {
          key.insert(key.end(), item.second.words().begin(), item.second.words().end());
        }
      }
      const auto [id, is_new] = keys.intern(key);
      if (is_new) pending.insert(copies_.add({state}));
      if (is_new) kernels.add(kernel);
      for (const auto& [item, after] : kernel) {
        if (kernels[id].at(item).insert(after)) pending.insert(id);
      }
      // An item here is some ten times the size of one in an LR(1) state.
      lr::check_size(10 * copies_.size(), entries += is_new ? 10 * kernel.size() : 1, "LR(π)");
      return id;
    };
    ClassSet at_end(classes_.size());
    at_end.insert(SuffixClasses::of_end);
    copy_for(lr::start_state, {{grammar_.first_item(accept_rule), at_end}});
    while (!pending.empty()) {
      const lr::CopyId id = pending.extract(pending.begin()).value();
      const lr::StateId state = copies_[id].original;
      Items items = kernels[id];
      close_items(
          grammar_, items,
          [&](auto symbols, const ClassSet& after) { return classes_.across(symbols, after); },
          [](ClassSet& into, const ClassSet& more) { return into.insert(more); });
      std::vector<lr::CopyId> targets;
      table_.automaton[state].for_each_transition([&](const lr::Transition& transition) {
        Items kernel;
        for (const ItemId item : table_.automaton[transition.target].kernel) {
          kernel.emplace(item, items.at(previous(item)));
        }
        targets.push_back(copy_for(transition.target, kernel));
      });
      copies_[id].targets = std::move(targets);
      choices_.resize(copies_.size());
      choices_[id] = choices_in(state, items);
    }
  }

  // Repeats the construction along one path, this time with an example for each class.
  [[nodiscard]] std::map<ItemId, SuffixClasses::Examples> examples_after(
      std::span<const SymbolId> stack) const {
    using Examples = SuffixClasses::Examples;
    std::map<ItemId, Examples> items{
        {grammar_.first_item(accept_rule), {{SuffixClasses::of_end, {}}}}};
    for (std::size_t depth = 0;; ++depth) {
      close_items(
          grammar_, items,
          [&](auto symbols, const Examples& after) {
            return classes_.examples_across(symbols, after);
          },
          [](Examples& into, const Examples& more) {
            const std::size_t old_size = into.size();
            into.insert(more.begin(), more.end());
            return into.size() > old_size;
          });
      if (depth == stack.size()) return items;
      for (auto& [item, examples] : std::exchange(items, {})) {
        if (grammar_.after_dot(item) == stack[depth]) {
          items.emplace(next(item), std::move(examples));
        }
      }
    }
  }

  [[nodiscard]] PartitionFault explain(const lr::Cell& cell, const Choices::value_type& by_block,
                                       std::vector<SymbolId> stack) const {
    const auto& [block, actions] =
        *std::ranges::find_if(by_block, [](const auto& one) { return one.second.size() > 1; });
    std::map<std::size_t, Sentence> rests;
    for (const auto& [item, after] : examples_after(stack)) {
      const std::optional<std::size_t> action = action_of(grammar_, cell, item);
      if (!action) continue;
      for (const auto& [id, rest] : classes_.examples_across(grammar_.rest_of(item), after)) {
        if (classes_.next_token(id) != cell.token || classes_.block(id) != block) continue;
        Sentence& best = rests.try_emplace(*action, rest).first->second;
        if (rest.size() < best.size()) best = rest;
      }
    }
    const std::size_t first = *actions.begin();
    const std::size_t second = *std::next(actions.begin());
    return {cell, block, std::move(stack), {first, rests.at(first)}, {second, rests.at(second)}};
  }

  [[nodiscard]] std::vector<PartitionFault> find_faults(const lr::SplitAutomaton& split) const {
    const lr::ShortestPaths paths(split.automaton, ShortestYields(grammar_));
    std::vector<PartitionFault> faults;
    std::set<DecidedTable::Key> reported;
    for (const lr::StateId state : split.automaton.ids()) {
      const Choices& choices = choices_[split.copies[state]];
      for (std::size_t i = 0; i < choices.size(); ++i) {
        lr::Cell cell = cells_[split.originals[state]][i];
        cell.state = split.automaton[state].core;
        if (!is_clash(choices[i]) || !reported.emplace(cell.state, cell.token).second) continue;
        faults.push_back(explain(cell, choices[i],
                                 spelled_by(grammar_, split.automaton, paths.states_to(state))));
      }
    }
    return faults;
  }

  // Reads to the end of input and looks up the block. make_decider cuts that short where it can.
  [[nodiscard]] Decider decider_for(SymbolId token, const Choices::value_type& by_block) const {
    regular::Dfa dfa = blocks_;
    std::map<std::size_t, regular::StateId> decisions;
    for (const auto& [block, actions] : by_block) {
      decisions[block] = dfa.add({static_cast<std::uint32_t>(*actions.begin())});
    }
    for (const regular::StateId id : blocks_.ids()) {
      if (const auto decision = decisions.find(dfa[id].output); decision != decisions.end()) {
        dfa[id].edges.insert(dfa[id].edges.begin(), {raw(end_token), decision->second});
      }
    }
    const regular::StateId after_token = dfa[regular::start_state].after(raw(token));
    regular::State start;
    if (after_token != none<regular::StateId>) start.edges.push_back({raw(token), after_token});
    const regular::StateId start_id = dfa.add(std::move(start));
    Decider decider = make_decider(grammar_, reachable_part(dfa, start_id));
    decider.delayed_rules.assign(grammar_.rules().begin(), grammar_.rules().end());
    return decider;
  }

  // Copies whose choices agree wherever both have one share a label.
  void install(const lr::SplitAutomaton& split) {
    IdVector<lr::StateId, std::vector<Choices>> classes(table_.automaton.size());
    IdVector<lr::StateId, std::uint32_t> labels;
    for (const lr::StateId state : split.automaton.ids()) {
      const Choices& own = choices_[split.copies[state]];
      std::vector<Choices>& known = classes[split.originals[state]];
      const auto agrees = [&](const Choices& other) {
        return std::ranges::equal(own, other, [](const auto& mine, const auto& theirs) {
          return std::ranges::all_of(mine, [&](const auto& block) {
            return !theirs.contains(block.first) || theirs.at(block.first) == block.second;
          });
        });
      };
      const auto label =
          static_cast<std::uint32_t>(std::ranges::find_if(known, agrees) - known.begin());
      if (label == known.size()) known.push_back(own);
      for (std::size_t i = 0; i < own.size(); ++i) {
        known[label][i].insert(own[i].begin(), own[i].end());
      }
      labels.add(label);
    }

    IdVector<lr::StateId, std::uint32_t> merged_labels;
    lr::SplitAutomaton merged = merge_copies(table_.automaton, split, labels, merged_labels);
    const IdVector<lr::StateId, lr::StateId> originals = merged.originals;
    table_.adopt(std::move(merged));
    for (const lr::StateId state : originals.ids()) {
      const lr::StateId original = originals[state];
      const Choices& choices = classes[original][merged_labels[state]];
      for (std::size_t i = 0; i < choices.size(); ++i) {
        const SymbolId token = cells_[original][i].token;
        if (is_clash(choices[i]) || token == error_token) continue;
        Decider decider = decider_for(token, choices[i]);
        decider.reach.splits_states = classes[original].size() > 1;
        table_.deciders.emplace(DecidedTable::Key(state, token),
                                std::make_shared<Decider>(std::move(decider)));
      }
    }
  }

  const Grammar& grammar_;
  DecidedTable& table_;
  regular::Dfa blocks_;
  SuffixClasses classes_;
  IdVector<lr::StateId, std::vector<lr::Cell>> cells_;
  IdVector<lr::CopyId, lr::StateCopy> copies_;
  IdVector<lr::CopyId, Choices> choices_;
};

}  // namespace

std::vector<PartitionFault> apply_partition(const Specification& specification, DecidedTable& table,
                                            std::vector<lr::Cell> conflicts) {
  if (conflicts.empty()) return {};
  TokenSet tokens = specification.grammar.no_tokens();
  for (const lr::Cell& cell : conflicts) tokens.insert(cell.token);
  return PartitionTest(specification, table, std::move(conflicts), tokens).run();
}

}  // namespace takin::lookahead
