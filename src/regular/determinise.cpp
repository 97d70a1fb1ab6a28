// Thompson's construction, then the subset construction.
#include "regular/dfa.h"
#include "support/id_set.h"
#include "support/interner.h"

namespace takin::regular {
namespace {

class Nfa {
public:
  enum class NodeId : std::uint32_t {};
  using Nodes = std::vector<NodeId>;

  explicit Nfa(std::span<const Regex> regexes) {
    for (std::uint32_t i = 0; i < regexes.size(); ++i) add(regexes[i], i);
  }

  [[nodiscard]] Nodes start() const { return close(starts_); }

  [[nodiscard]] Nodes after(std::span<const NodeId> from, Letter letter) const {
    Nodes moved;
    for (const NodeId id : from) {
      // A node that reads is the entry of its term, and the next node is the exit.
      if (std::ranges::binary_search(nodes_[id].letters, letter)) moved.push_back(next(id));
    }
    return close(std::move(moved));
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

  // Keeps only the nodes that read or match.
  [[nodiscard]] Nodes close(Nodes pending) const {
    IdSet<NodeId> seen(nodes_.size());
    Nodes closed;
    while (!pending.empty()) {
      const NodeId id = pending.back();
      pending.pop_back();
      if (!seen.insert(id)) continue;
      const Node& node = nodes_[id];
      if (!node.letters.empty() || node.matches != UINT32_MAX) closed.push_back(id);
      pending.insert(pending.end(), node.free_moves.begin(), node.free_moves.end());
    }
    std::ranges::sort(closed);
    return closed;
  }

  IdVector<NodeId, Node> nodes_;
  Nodes starts_;
};

}  // namespace

std::optional<Dfa> determinise(std::span<const Regex> regexes, std::span<const Letter> alphabet,
                               Budget& budget) {
  const Nfa nfa(regexes);
  Interner<StateId, Nfa::NodeId> subsets;
  subsets.intern(nfa.start());
  Dfa dfa;
  while (dfa.size() < subsets.size()) {
    const auto id = id_at<StateId>(dfa.size());
    State state{nfa.first_match(subsets[id])};
    for (const Letter letter : alphabet) {
      budget.spend(subsets[id].size() + 1);
      state.edges.push_back({letter, subsets.intern(nfa.after(subsets[id], letter)).id});
    }
    if (budget.is_spent()) return std::nullopt;
    dfa.add(std::move(state));
  }
  return dfa;
}

}  // namespace takin::regular
