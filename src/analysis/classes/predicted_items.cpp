#include "analysis/classes/predicted_items.h"

namespace takin::classes {

PredictedItems::PredictedItems(const Grammar& grammar, const FollowedItems& kernel, FirstK& first,
                               RecursiveFollowers tried, Meter& meter)
    : grammar_(&grammar), meter_(&meter), kernel_size_(kernel.size()) {
  for (const FollowedItem& item : kernel) add_node(item, none<StartId>);
  std::map<SymbolId, std::map<StringId, StartId>> by_symbol;
  for (NodeId id{0}; raw(id) < nodes_.size(); id = next(id)) {
    const auto [item, follower] = nodes_[id].item;
    const SymbolId symbol = grammar.after_dot(item);
    if (!grammar.is_nonterminal(symbol)) {
      nodes_[id].lookaheads = first.of_rest(item, {follower});
      continue;
    }
    for (const StringId after : first.of_rest(next(item), {follower})) {
      meter.spend(30);
      const auto [found, is_new] =
          by_symbol[symbol].try_emplace(after, id_at<StartId>(starts_.size()));
      const StartId start = found->second;
      if (is_new) {
        starts_.add({symbol});
        for (const RuleId rule : grammar.rules_of(symbol))
          starts_[start].rules.push_back(add_node({grammar.first_item(rule), after}, start));
      }
      starts_[start].users.push_back(id);
      nodes_[id].starts.push_back(start);
    }
  }
  predicted_ = Nodes(nodes_.size());
  for (const auto& [symbol, members] : by_symbol) {
    Starts starts(starts_.size());
    for (const auto& member : members) starts.insert(member.second);
    predict_all(symbol, std::move(starts), tried);
  }
}

PredictedItems::NodeId PredictedItems::add_node(FollowedItem item, StartId owner) {
  meter_->spend(100);
  return numbers_[pair_key(raw(item.first), raw(item.second))] = nodes_.add({item, owner});
}

bool PredictedItems::recurs(NodeId node, SymbolId symbol) const {
  return raw(node) >= kernel_size_ && grammar_->after_dot(nodes_[node].item.first) == symbol;
}

// The items that the derivations of (B, W) leave out: they begin with a B that W can follow.
PredictedItems::Nodes PredictedItems::recursions_into(SymbolId symbol, const Starts& starts) const {
  Nodes found(nodes_.size());
  for (const StartId start : starts) {
    meter_->spend(starts_[start].users.size());
    for (const NodeId user : starts_[start].users) {
      if (recurs(user, symbol)) found.insert(user);
    }
  }
  return found;
}

PredictedItems::Nodes PredictedItems::below(std::vector<StartId> pending, const Starts& stops,
                                            const Nodes& barred) const {
  Nodes reached(nodes_.size());
  Starts seen = stops;
  while (!pending.empty()) {
    const StartId start = pending.back();
    pending.pop_back();
    meter_->spend(2);
    if (!seen.insert(start)) continue;
    for (const NodeId node : starts_[start].rules) {
      meter_->spend(2);
      if (barred.contains(node)) continue;
      reached.insert(node);
      pending.insert(pending.end(), nodes_[node].starts.begin(), nodes_[node].starts.end());
    }
  }
  return reached;
}

PredictedItems::Starts PredictedItems::above(std::vector<NodeId> pending,
                                             const Nodes& barred) const {
  Starts reached(starts_.size());
  while (!pending.empty()) {
    const NodeId node = pending.back();
    pending.pop_back();
    meter_->spend(2);
    const StartId owner = nodes_[node].owner;
    if (owner == none<StartId> || barred.contains(node) || !reached.insert(owner)) continue;
    pending.insert(pending.end(), starts_[owner].users.begin(), starts_[owner].users.end());
  }
  return reached;
}

// The starts that can begin, without the `barred` items, with a lookahead that can also come
// outside all of `starts`. What lies below an `ending` item is outside again.
PredictedItems::Starts PredictedItems::uncertain(const Starts& starts, const Nodes& ending,
                                                 const Nodes& barred) const {
  std::vector<StartId> outer;
  for (const NodeId id : nodes_.ids()) {
    if (raw(id) < kernel_size_ || ending.contains(id))
      outer.insert(outer.end(), nodes_[id].starts.begin(), nodes_[id].starts.end());
  }
  Nodes outside = below(std::move(outer), starts, Nodes(nodes_.size()));
  for (const NodeId id : IdRange<NodeId>(0, kernel_size_)) outside.insert(id);
  StringSet shared;
  for (const NodeId id : outside)
    shared.insert(shared.end(), nodes_[id].lookaheads.begin(), nodes_[id].lookaheads.end());
  meter_->spend(8 * shared.size());
  sort_unique(shared);
  std::vector<NodeId> exits;
  for (const NodeId id : nodes_.ids()) {
    meter_->spend(2 + 4 * nodes_[id].lookaheads.size());
    if (std::ranges::any_of(nodes_[id].lookaheads,
                            [&](StringId one) { return contains(shared, one); }))
      exits.push_back(id);
  }
  return above(std::move(exits), barred);
}

// An item is left out if all that its first symbol derives would have ended the B.
void PredictedItems::note_predicted(const Starts& starts, const Nodes& ending) {
  const Nodes inside = below({starts.begin(), starts.end()}, Starts(starts_.size()), ending);
  std::vector<NodeId> exits;
  for (const NodeId node : inside) {
    if (nodes_[node].starts.empty()) exits.push_back(node);
  }
  for (const NodeId node : exits) predicted_.insert(node);
  for (const StartId start : above(std::move(exits), ending)) {
    for (const NodeId user : starts_[start].users) {
      if (inside.contains(user)) predicted_.insert(user);
    }
  }
}

// Drops followers until the rest can be predicted.
void PredictedItems::predict(SymbolId symbol, Starts starts) {
  while (!starts.empty()) {
    const Nodes ending = recursions_into(symbol, starts);
    const Starts dropped = uncertain(starts, ending, ending);
    if (!starts.meets(dropped)) {
      note_predicted(starts, ending);
      return;
    }
    starts.subtract(dropped);
  }
}

// Given which recursive followers W has, it may as well have all the others that it can.
void PredictedItems::predict_all(SymbolId symbol, Starts starts, RecursiveFollowers tried) {
  const Nodes nowhere(nodes_.size());
  Starts recursive(starts_.size());
  for (const NodeId node : below({starts.begin(), starts.end()}, recursive, nowhere)) {
    if (!recurs(node, symbol)) continue;
    for (const StartId start : nodes_[node].starts) recursive.insert(start);
  }
  std::vector<StartId> optional;
  if (tried == RecursiveFollowers::all_subsets && !recursive.empty()) {
    // These are uncertain with any W.
    starts.subtract(uncertain(starts, nowhere, recursions_into(symbol, starts)));
    recursive.intersect(starts);
    optional.assign(recursive.begin(), recursive.end());
  }
  starts.subtract(recursive);
  // Counts in binary.
  for (bool has_next = true; has_next;) {
    predict(symbol, starts);
    has_next = std::ranges::any_of(optional, [&](StartId start) {
      return starts.insert(start) || (starts.erase(start), false);
    });
  }
}

std::map<StringId, FollowedItems> PredictedItems::exits() const {
  std::map<StringId, FollowedItems> found;
  for (const Node& node : nodes_) {
    meter_->spend(20 * node.lookaheads.size());
    for (const StringId lookahead : node.lookaheads) found[lookahead].push_back(node.item);
  }
  return found;
}

FollowedItems PredictedItems::kernel_above(const FollowedItems& items) const {
  std::vector<NodeId> nodes;
  for (const auto& [item, follower] : items)
    nodes.push_back(numbers_.at(pair_key(raw(item), raw(follower))));
  for (const StartId start : above(nodes, Nodes(nodes_.size())))
    nodes.insert(nodes.end(), starts_[start].users.begin(), starts_[start].users.end());
  FollowedItems kernel;
  for (const NodeId node : nodes) {
    if (raw(node) < kernel_size_) kernel.push_back(nodes_[node].item);
  }
  sort_unique(kernel);
  return kernel;
}

bool PredictedItems::has_predicted(const FollowedItems& items) const {
  return std::ranges::any_of(items, [&](const FollowedItem& item) {
    return predicted_.contains(numbers_.at(pair_key(raw(item.first), raw(item.second))));
  });
}

}  // namespace takin::classes
