#include "analysis/ambiguity/all_parses.h"

#include "base/diagnostic.h"
#include "base/hash.h"

namespace takin::ambiguity {
namespace {

class Forest {
public:
  Forest(const Grammar& grammar, const lr::Automaton& automaton)
      : grammar_(grammar), automaton_(automaton) {}

  AllParses run(std::span<const SymbolId> input, std::size_t most) && {
    // A grammar can name the end of input in its rules, and so take it more than once.
    const std::size_t last =
        input.size() + (grammar_.is_written(end_token) ? automaton_.size() : 0);
    const auto token_at = [&](std::size_t position) {
      return position < input.size() ? input[position] : end_token;
    };
    token_ = token_at(0);
    vertex_for(lr::start_state);
    std::size_t position = 0;
    for (; position <= last && !current_.empty(); ++position) {
      while (!pending_.empty()) follow_next();
      const std::vector<VertexId> tops = std::exchange(current_, {});
      vertices_by_state_.clear();
      parts_by_key_.clear();
      edges_by_ends_.clear();
      const SymbolId token = std::exchange(token_, token_at(position + 1));
      for (const VertexId top : tops) {
        vertices_[top].waiting = {};
        const lr::StateId target = automaton_[vertices_[top].state].target(token);
        if (target == none<lr::StateId>) continue;
        if (automaton_[target].accepts()) return enumerate(vertices_[top].edges.front(), most);
        edge_for(top, vertex_for(target), token);
      }
    }
    return {{}, false, std::min(position - 1, input.size())};
  }

private:
  enum class VertexId : std::uint32_t {};
  enum class PartId : std::uint32_t {};

  // A state on some stack at some position.
  struct Vertex {
    lr::StateId state;
    std::vector<PartId> edges = {};    // To what can lie beneath it.
    std::vector<PartId> waiting = {};  // The suffixes that start here, for edges still to come.
  };

  // A stretch of input from `start`: a symbol (an edge), or the symbols of `item` after its dot.
  struct Part {
    VertexId start;
    SymbolId symbol;
    ItemId item;
    // Each way is one or two smaller parts. The first way never leads back to this part.
    std::vector<std::pair<PartId, PartId>> ways = {};
  };

  void count_work() {
    constexpr std::size_t most_work = 20'000'000;
    if (++work_ > most_work) {
      throw LimitExceeded("the input has too many partial parses; try a shorter one");
    }
  }

  VertexId vertex_for(lr::StateId state) {
    const auto [found, is_new] =
        vertices_by_state_.try_emplace(raw(state), id_at<VertexId>(vertices_.size()));
    const VertexId id = found->second;
    if (!is_new) return id;
    current_.push_back(vertices_.add({state}));
    for (const lr::Reduction& reduction : automaton_[state].reductions) {
      if (automaton_[state].reduces(reduction.rule, token_)) {
        suffix_for(id, grammar_.last_item(reduction.rule));
      }
    }
    return id;
  }

  PartId suffix_for(VertexId start, ItemId item) {
    const auto [found, is_new] =
        parts_by_key_.try_emplace(pair_key(raw(start), raw(item)), id_at<PartId>(parts_.size()));
    if (is_new) pending_.push_back(parts_.add({start, none<SymbolId>, item}));
    return found->second;
  }

  PartId edge_for(VertexId lower, VertexId upper, SymbolId symbol) {
    const auto [found, is_new] =
        edges_by_ends_.try_emplace(pair_key(raw(lower), raw(upper)), id_at<PartId>(parts_.size()));
    const PartId edge = found->second;
    if (!is_new) return edge;
    vertices_[upper].edges.push_back(parts_.add({lower, symbol, none<ItemId>}));
    for (const PartId suffix : vertices_[upper].waiting) extend(suffix, edge);
    return edge;
  }

  void extend(PartId suffix, PartId edge) {
    count_work();
    const PartId longer = suffix_for(parts_[edge].start, previous(parts_[suffix].item));
    parts_[longer].ways.emplace_back(edge, suffix);
  }

  void follow_next() {
    count_work();
    const PartId suffix = pending_.back();
    pending_.pop_back();
    const VertexId start = parts_[suffix].start;
    const ItemId item = parts_[suffix].item;
    if (grammar_.dot_of(item) == 0) {
      const SymbolId lhs = grammar_.lhs_of(item);
      const PartId edge =
          edge_for(start, vertex_for(automaton_[vertices_[start].state].target(lhs)), lhs);
      parts_[edge].ways.emplace_back(suffix, none<PartId>);
      return;
    }
    if (start >= current_.front()) vertices_[start].waiting.push_back(suffix);
    for (const PartId edge : vertices_[start].edges) extend(suffix, edge);
  }

  // A parse is a choice of way at each part that has several. They count up like an odometer.
  [[nodiscard]] AllParses enumerate(PartId root, std::size_t most) const {
    struct Choice {
      std::size_t way;
      std::size_t count;
    };
    AllParses all;
    std::vector<Choice> choices;
    do {
      Steps& steps = all.parses.emplace_back();
      std::size_t used = 0;
      for (std::vector pending{root}; !pending.empty();) {
        const Part& part = parts_[pending.back()];
        pending.pop_back();
        if (part.ways.empty()) {
          steps.push_back(part.item == none<ItemId> ? Step::shift(part.symbol)
                                                    : Step::reduce(grammar_.rule_of(part.item)));
          continue;
        }
        if (part.ways.size() > 1 && used == choices.size()) {
          choices.push_back({0, part.ways.size()});
        }
        const auto [first, second] = part.ways[part.ways.size() > 1 ? choices[used++].way : 0];
        if (second != none<PartId>) pending.push_back(second);
        pending.push_back(first);
      }
      while (!choices.empty() && ++choices.back().way == choices.back().count) choices.pop_back();
    } while (!choices.empty() && all.parses.size() < most);
    all.has_more = !choices.empty();
    return all;
  }

  const Grammar& grammar_;
  const lr::Automaton& automaton_;
  IdVector<VertexId, Vertex> vertices_;
  IdVector<PartId, Part> parts_;
  std::size_t work_ = 0;

  // Of the current position.
  SymbolId token_ = end_token;
  std::vector<VertexId> current_;
  std::vector<PartId> pending_;
  PairMap<VertexId> vertices_by_state_;
  PairMap<PartId> parts_by_key_;
  PairMap<PartId> edges_by_ends_;
};

}  // namespace

AllParses all_parses(const Grammar& grammar, const lr::Automaton& automaton,
                     std::span<const SymbolId> input, std::size_t most) {
  return Forest(grammar, automaton).run(input, most);
}

}  // namespace takin::ambiguity
