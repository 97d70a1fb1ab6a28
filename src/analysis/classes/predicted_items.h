// The items of one canonical LR(k) state, each with one follower, and those that lie within a
// nonterminal that the state predicts. transformable.h says what that means.
#pragma once

#include <map>

#include "analysis/classes/carrying.h"

namespace takin::classes {

using FollowedItem = std::pair<ItemId, StringId>;
using FollowedItems = std::vector<FollowedItem>;  // Sorted.

// Which sets W to try, of the followers that left recursion gives a B. Such a follower in W ends
// the B early.
enum class RecursiveFollowers : std::uint8_t { none, all_subsets };

class PredictedItems {
public:
  PredictedItems(const Grammar& grammar, const FollowedItems& kernel, FirstK& first,
                 RecursiveFollowers tried, Meter& meter);

  // For each lookahead, the items that shift or reduce on it.
  [[nodiscard]] std::map<StringId, FollowedItems> exits() const;
  // The items of the kernel that lead to these, and those of them that are in it.
  [[nodiscard]] FollowedItems kernel_above(const FollowedItems& items) const;
  [[nodiscard]] bool has_predicted(const FollowedItems& items) const;

private:
  enum class NodeId : std::uint32_t {};
  // A nonterminal with one follower.
  enum class StartId : std::uint32_t {};
  using Nodes = IdSet<NodeId>;
  using Starts = IdSet<StartId>;

  struct Node {
    FollowedItem item;
    StartId owner;                     // None in the kernel.
    std::vector<StartId> starts = {};  // Of the nonterminal after the dot.
    StringSet lookaheads = {};         // If there is none.
  };
  struct Start {
    SymbolId symbol;
    std::vector<NodeId> rules = {};
    std::vector<NodeId> users = {};
  };

  NodeId add_node(FollowedItem item, StartId owner);
  [[nodiscard]] bool recurs(NodeId node, SymbolId symbol) const;
  [[nodiscard]] Nodes recursions_into(SymbolId symbol, const Starts& starts) const;
  [[nodiscard]] Nodes below(std::vector<StartId> pending, const Starts& stops,
                            const Nodes& barred) const;
  [[nodiscard]] Starts above(std::vector<NodeId> pending, const Nodes& barred) const;
  [[nodiscard]] Starts uncertain(const Starts& starts, const Nodes& ending,
                                 const Nodes& barred) const;
  void note_predicted(const Starts& starts, const Nodes& ending);
  void predict(SymbolId symbol, Starts starts);
  void predict_all(SymbolId symbol, Starts starts, RecursiveFollowers tried);

  const Grammar* grammar_;
  Meter* meter_;
  std::size_t kernel_size_;
  IdVector<NodeId, Node> nodes_;
  IdVector<StartId, Start> starts_;
  PairMap<NodeId> numbers_;
  Nodes predicted_;
};

}  // namespace takin::classes
