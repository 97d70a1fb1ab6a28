#include "tables/packed.h"

#include <algorithm>
#include <numeric>

#include "base/interner.h"
#include "tables/token_groups.h"

namespace takin::tables {
namespace {

// The value that more than half of `values` have, or some other if none has (Boyer and Moore).
template <class Range, class Value>
std::uint32_t majority(const Range& items, Value value_of) {
  std::uint32_t candidate = 0;
  std::size_t lead = 0;
  for (const auto& item : items) {
    if (lead == 0) candidate = value_of(item);
    lead = value_of(item) == candidate ? lead + 1 : lead - 1;
  }
  return candidate;
}

class Packer {
public:
  Packer(const Grammar& grammar, const ParserPlan& plan)
      : grammar_(grammar),
        plan_(plan),
        groups_(group_tokens(grammar, plan)),
        dense_(grammar.tokens().size(), absent) {}

  PackedPlan run(ImplicitStates implicit) && {
    packed_.error_action = static_cast<std::uint32_t>(grammar_.rules().size());
    packed_.first_shift =
        packed_.error_action + 1 + static_cast<std::uint32_t>(plan_.deciders.decisions.size());
    number_states(implicit);

    pack_actions();
    pack_gotos();
    return std::move(packed_);
  }

private:
  static constexpr std::uint32_t absent = UINT32_MAX;

  // States with gotos lie together, which keeps the rows of the goto table narrow.
  void number_states(ImplicitStates implicit) {
    const auto is_implicit = [&](StateId id) {
      // The action of an implicit state must tell the symbol that leads to it.
      return implicit == ImplicitStates::merge && !plan_.reads_token(id) &&
             plan_.states[id].gotos.empty() && plan_.states[id].default_action != Action::error();
    };
    std::ranges::remove_copy_if(plan_.states.ids(), std::back_inserter(order_), is_implicit);
    std::ranges::stable_sort(order_, {}, [&](StateId id) {
      const auto gotos = static_cast<std::ptrdiff_t>(plan_.states[id].gotos.size());
      return plan_.reads_token(id) ? std::pair(0, gotos) : std::pair(1, -gotos);
    });
    packed_.first_implicit_state = static_cast<std::uint32_t>(order_.size());
    for (const StateId id : plan_.states.ids()) {
      packed_.state_numbers.add(is_implicit(id)
                                    ? packed_.first_implicit_state +
                                          packed_.encode(plan_.states[id].default_action)
                                    : 0);
    }
    for (std::uint32_t i = 0; i < order_.size(); ++i) {
      packed_.state_numbers[order_[i]] = i;
      if (plan_.reads_token(order_[i])) packed_.first_defaulted_state = i + 1;
    }
  }

  // Until order_columns, tokens have their ids for columns and groups follow them.
  [[nodiscard]] std::uint32_t column_of(GroupId group) const {
    return static_cast<std::uint32_t>(grammar_.tokens().size()) + raw(group);
  }

  // Puts the busiest columns together. Long rows are then nearly solid, and pack with few gaps.
  Rows<SparseRowId, Slot> order_columns(const Rows<SparseRowId, Slot>& rows, std::uint32_t count) {
    std::vector<std::size_t> weights(count);
    for (const SparseRowId row : rows.ids()) {
      for (const Slot& slot : rows[row]) weights[slot.column] += rows[row].size();
    }
    std::vector<std::uint32_t> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(),
                             [&](std::uint32_t column) { return weights[column]; });
    std::vector<std::uint32_t> moved_to(count);
    for (std::uint32_t i = 0; i < count; ++i) moved_to[order[i]] = i;

    for (const SymbolId token : grammar_.tokens()) packed_.columns.add(moved_to[raw(token)]);
    if (groups_.size() > 0) packed_.group_columns = packed_.columns;
    for (const GroupId group : groups_.ids()) {
      for (const SymbolId token : groups_[group]) {
        packed_.group_columns[token] = moved_to[column_of(group)];
      }
    }
    Rows<SparseRowId, Slot> ordered;
    ordered.reserve(rows.value_count());
    for (const SparseRowId row : rows.ids()) {
      slots_.clear();
      for (const Slot& slot : rows[row]) slots_.push_back({moved_to[slot.column], slot.value});
      std::ranges::sort(slots_, {}, &Slot::column);
      ordered.add(slots_);
    }
    return ordered;
  }

  // Replaces a group's most common entry by one for the group, where that makes the row shorter.
  void fold_groups(std::uint32_t default_action) {
    for (const Slot& slot : slots_) dense_[SymbolId{slot.column}] = slot.value;
    std::vector<Slot> group_slots;
    for (const GroupId group : groups_.ids()) {
      const auto tokens = groups_[group];
      const auto value_of = [&](SymbolId token) { return dense_[token]; };
      const std::uint32_t common = majority(tokens, value_of);
      if (common == absent || std::ranges::count(tokens, common, value_of) <=
                                  std::ranges::count(tokens, absent, value_of) + 1) {
        continue;
      }
      group_slots.push_back({column_of(group), common});
      for (const SymbolId token : tokens) {
        std::uint32_t& value = dense_[token];
        value = value == common ? absent : value == absent ? default_action : value;
      }
    }
    slots_.clear();
    for (const SymbolId token : grammar_.tokens()) {
      const std::uint32_t value = std::exchange(dense_[token], absent);
      if (value != absent) slots_.push_back({raw(token), value});
    }
    slots_.insert(slots_.end(), group_slots.begin(), group_slots.end());
  }

  void pack_actions() {
    constexpr std::size_t worth_folding = 16;
    Interner<SparseRowId, Slot> rows;
    std::vector<SparseRowId> row_of;
    for (const StateId id : order_) {
      const std::uint32_t default_action = packed_.encode(plan_.states[id].default_action);
      slots_.clear();
      for (const Entry& entry : plan_.row(id)) {
        // Only recovery shifts `error`. From the lexer, it is an error that was already reported.
        if (entry.token == error_token) continue;
        slots_.push_back({raw(entry.token), packed_.encode(entry.action)});
      }
      if (groups_.size() > 0 && slots_.size() >= worth_folding) fold_groups(default_action);
      row_of.push_back(rows.intern(slots_).id);
      packed_.states.push_back({0, default_action});
    }
    const std::uint32_t column_count = column_of(id_at<GroupId>(groups_.size()));
    const auto ordered = order_columns(std::move(rows).take_rows(), column_count);
    packed_.actions = displace(ordered, column_count);
    for (std::size_t i = 0; i < row_of.size(); ++i) {
      packed_.states[i].base = packed_.actions.bases[row_of[i]];
    }
  }

  void pack_gotos() {
    std::vector<std::pair<SymbolId, Slot>> pairs;
    for (const StateId id : order_) {
      for (const Goto& go : plan_.states[id].gotos) {
        pairs.push_back(
            {go.nonterminal, {packed_.state_numbers[id], packed_.state_numbers[go.target]}});
      }
    }
    const auto columns = Rows<SymbolId, Slot>::grouped(grammar_.symbols().size(), pairs);
    Interner<SparseRowId, Slot> rows;
    IdVector<SymbolId, SparseRowId> row_of;
    for (const SymbolId symbol : grammar_.symbols()) {
      const std::uint32_t common = majority(columns[symbol], [](Slot slot) { return slot.value; });
      slots_.clear();
      std::ranges::copy_if(columns[symbol], std::back_inserter(slots_),
                           [&](Slot slot) { return slot.value != common; });
      row_of.add(slots_.empty() ? none<SparseRowId> : rows.intern(slots_).id);
      packed_.nonterminals.add({std::nullopt, common});
    }
    packed_.gotos =
        displace(std::move(rows).take_rows(), static_cast<std::uint32_t>(order_.size()));
    for (const SymbolId symbol : grammar_.symbols()) {
      if (row_of[symbol] != none<SparseRowId>) {
        packed_.nonterminals[symbol].base = packed_.gotos.bases[row_of[symbol]];
      }
    }
  }

  const Grammar& grammar_;
  const ParserPlan& plan_;
  Rows<GroupId, SymbolId> groups_;
  std::vector<StateId> order_;
  PackedPlan packed_;

  // Scratch space.
  std::vector<Slot> slots_;
  IdVector<SymbolId, std::uint32_t> dense_;
};

}  // namespace

std::uint32_t PackedPlan::encode(Action action) const {
  switch (action.kind()) {
    case Action::Kind::accept: return 0;
    case Action::Kind::reduce: return raw(action.rule());
    case Action::Kind::shift: return first_shift + state_numbers[action.target()];
    case Action::Kind::decide: return error_action + 1 + raw(action.decision());
    case Action::Kind::error: break;
  }
  return error_action;
}

PackedPlan pack(const Grammar& grammar, const ParserPlan& plan, ImplicitStates implicit) {
  return Packer(grammar, plan).run(implicit);
}

}  // namespace takin::tables
