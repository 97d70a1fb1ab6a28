// Thompson's construction, then the subset construction.
#include "base/regular/dfa.h"

#include "base/interner.h"

namespace takin::regular {
namespace {

class Nfa {
public:
  enum class NodeId : std::uint32_t {};
  using Nodes = std::vector<NodeId>;

  explicit Nfa(std::span<const Regex> regexes) {
    for (std::uint32_t i = 0; i < regexes.size(); ++i) add(regexes[i], i);
  }

  [[nodiscard]] const Nodes& starts() const { return starts_; }

  [[nodiscard]] Nodes after(std::span<const NodeId> from, Letter letter) const {
    Nodes moved;
    for (const NodeId id : from) {
      // A node that reads is the entry of its term, and the next node is the exit.
      if (std::ranges::binary_search(nodes_[id].letters, letter)) moved.push_back(next(id));
    }
    return moved;
  }

  // Follows the free moves, and keeps only the nodes that read or match.
  [[nodiscard]] Nodes close(Nodes pending, Budget& budget) {
    ++closure_count_;
    Nodes closed;
    while (!pending.empty()) {
      const NodeId id = pending.back();
      pending.pop_back();
      Node& node = nodes_[id];
      if (std::exchange(node.last_closure, closure_count_) == closure_count_) continue;
      budget.spend(1);
      if (!node.letters.empty() || node.matches != UINT32_MAX) closed.push_back(id);
      pending.insert(pending.end(), node.free_moves.begin(), node.free_moves.end());
    }
    std::ranges::sort(closed);
    return closed;
  }

  [[nodiscard]] std::uint32_t first_match(std::span<const NodeId> nodes) const {
    auto first = static_cast<std::uint32_t>(starts_.size());
    for (const NodeId id : nodes) first = std::min(first, nodes_[id].matches);
    return first;
  }

private:
  struct Node {
    std::span<const Letter> letters = {};
    Nodes free_moves = {};
    std::uint32_t matches = UINT32_MAX;
    std::size_t last_closure = 0;
  };

  void add(const Regex& regex, std::uint32_t index) {
    using Kind = Term::Kind;
    const std::size_t first = nodes_.size();
    const auto entry = [&](TermId term) {
      return id_at<NodeId>(first + std::size_t{2} * raw(term));
    };
    const auto exit = [&](TermId term) { return next(entry(term)); };
    const auto link = [&](NodeId from, NodeId to) { nodes_[from].free_moves.push_back(to); };
    nodes_.resize(first + 2 * regex.size());
    for (const TermId id : regex.ids()) {
      const auto& [kind, left, right, letters] = regex[id];
      nodes_[entry(id)].letters = letters;
      if (kind == Kind::empty || kind == Kind::star || kind == Kind::optional) {
        link(entry(id), exit(id));
      }
      if (left == none<TermId>) continue;
      link(entry(id), entry(left));
      link(exit(left), kind == Kind::sequence ? entry(right) : exit(id));
      if (kind == Kind::star || kind == Kind::plus) link(exit(left), entry(left));
      if (kind == Kind::choice) link(entry(id), entry(right));
      if (right != none<TermId>) link(exit(right), exit(id));
    }
    const auto whole = id_at<TermId>(regex.size() - 1);
    starts_.push_back(entry(whole));
    nodes_[exit(whole)].matches = index;
  }

  IdVector<NodeId, Node> nodes_;
  Nodes starts_;
  std::size_t closure_count_ = 0;
};

}  // namespace

std::optional<Dfa> determinise(std::span<const Regex> regexes, std::span<const Letter> alphabet,
                               Budget& budget, std::size_t most_states) {
  Nfa nfa(regexes);
  Interner<StateId, Nfa::NodeId> subsets;
  subsets.intern(nfa.close(nfa.starts(), budget));
  // Many moves lead to the same nodes, whose closure is then known.
  Interner<StateId, Nfa::NodeId> kernels;
  IdVector<StateId, StateId> closures;
  Dfa dfa;
  while (dfa.size() < subsets.size()) {
    const auto id = id_at<StateId>(dfa.size());
    State state{nfa.first_match(subsets[id])};
    for (const Letter letter : alphabet) {
      budget.spend(subsets[id].size() + 1);
      Nfa::Nodes moved = nfa.after(subsets[id], letter);
      const auto [kernel, is_new] = kernels.intern(moved);
      if (is_new) closures.add(subsets.intern(nfa.close(std::move(moved), budget)).id);
      state.edges.push_back({letter, closures[kernel]});
    }
    if (budget.is_spent() || subsets.size() > most_states) return std::nullopt;
    dfa.add(std::move(state));
  }
  return dfa;
}

}  // namespace takin::regular
