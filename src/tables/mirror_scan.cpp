#include "tables/mirror_scan.h"

#include <map>

#include "base/interner.h"

namespace takin::tables {
namespace {

class MirrorPacker {
public:
  explicit MirrorPacker(const MirrorScan& scan) : scan_(scan), plan_(scan.plan) {}

  MirrorTable run() && {
    for (const StateId state : plan_.states.ids()) {
      std::vector<Slot> row;
      for (const auto& [token, action] : plan_.row(state))
        row.push_back({raw(token), encode(action)});
      for (const auto& [symbol, target] : plan_.states[state].gotos) {
        row.push_back({raw(symbol), encode(Action::shift(target))});
      }
      add_row(row, encode(plan_.states[state].default_action));
    }
    for (std::size_t i = 0; i < peeks_.size(); ++i) {
      const auto [decision, state] = peeks_[i];
      std::vector<Slot> row;
      for (const auto& [letter, target] : plan_.deciders.machine[state].edges) {
        row.push_back({letter, encode(decision, target)});
      }
      add_row(row, MirrorTable::reject);
    }
    const auto symbol_count = static_cast<std::uint32_t>(scan_.grammar.symbols().size());
    table_.moves = displace(std::move(rows_).take_rows(), symbol_count);
    const auto bases = std::exchange(table_.moves.bases, {});
    for (const SparseRowId row : row_ids_) table_.moves.bases.add(bases[row]);
    return std::move(table_);
  }

private:
  using Peek = std::pair<DecisionId, regular::StateId>;

  static std::uint32_t with(MirrorTable::Verb verb, std::size_t operand) {
    return static_cast<std::uint32_t>(operand * MirrorTable::verb_count + verb);
  }

  [[nodiscard]] static std::uint32_t encode_move(Action action) {
    if (action.is(Action::Kind::shift)) return with(MirrorTable::shift, raw(action.target()));
    if (action.is(Action::Kind::reduce)) return with(MirrorTable::reduce, raw(action.rule()));
    return action == Action::accept() ? with(MirrorTable::reduce, raw(accept_rule))
                                      : with(MirrorTable::reject, 0);
  }

  // A decider's start has one edge, on its cell's token.
  std::uint32_t encode(Action action) {
    if (!action.is(Action::Kind::decide)) return encode_move(action);
    const regular::StateId start = plan_.deciders.decisions[action.decision()].start;
    return encode(action.decision(), plan_.deciders.machine[start].edges.front().target);
  }

  std::uint32_t encode(DecisionId decision, regular::StateId id) {
    const regular::State& state = plan_.deciders.machine[id];
    if (state.edges.empty())
      return encode_move(plan_.deciders.decisions[decision].options[state.output]);
    const auto [place, is_new] = peek_numbers_.try_emplace({decision, id}, peeks_.size());
    if (is_new) peeks_.emplace_back(decision, id);
    return with(MirrorTable::peek, plan_.states.size() + place->second);
  }

  void add_row(std::span<const Slot> row, std::uint32_t otherwise) {
    row_ids_.push_back(rows_.intern(row).id);
    table_.defaults.push_back(otherwise);
  }

  const MirrorScan& scan_;
  const ParserPlan& plan_;
  MirrorTable table_;
  Interner<SparseRowId, Slot> rows_;
  std::vector<SparseRowId> row_ids_;
  std::vector<Peek> peeks_;
  std::map<Peek, std::size_t> peek_numbers_;
};

}  // namespace

MirrorTable make_mirror_table(const MirrorScan& scan) {
  return MirrorPacker(scan).run();
}

}  // namespace takin::tables
