#include "analysis/unrestricted/lookahead_grammar.h"

#include <deque>
#include <map>

#include "base/diagnostic.h"
#include "base/digraph.h"
#include "base/hash.h"
#include "base/interner.h"

namespace takin::unrestricted {
namespace {

// For each symbol of Ω, those that rules may rewrite into it, or into nothing before it.
using Sources = std::map<SymbolId, IdSet<SymbolId>>;

Sources sources_of(const Grammar& grammar) {
  Sources sources;
  for (const RuleId rule : grammar.rules()) {
    for (const SymbolId symbol : grammar[rule].lhs_rest)
      sources.try_emplace(symbol, grammar.symbols().size()).first->second.insert(symbol);
  }
  for (auto& [symbol, set] : sources) {
    for (bool grows = true; grows;) {
      grows = false;
      for (const RuleId id : grammar.rules()) {
        const Rule& rule = grammar[id];
        if (rule.rhs.empty() || set.contains(rule.rhs.front()))
          grows = set.insert(rule.lhs) || grows;
      }
    }
  }
  return sources;
}

// A nondeterministic automaton in which each node is a language, built from others.
class Languages {
public:
  enum class NodeId : std::uint32_t {};
  static constexpr NodeId accepting{0};

  Languages(const Grammar& grammar, const Sources& sources, Budget& budget)
      : grammar_(grammar), sources_(sources), budget_(budget) {
    make_live(add());
  }

  NodeId add() {
    budget_.spend(16);
    budget_.note_memory(256 * nodes_.size());
    nodes_.emplace_back();
    return id_at<NodeId>(nodes_.size() - 1);
  }

  // States with the same number in `classes`, if that is given, become one.
  NodeId add(const regular::Dfa& machine, std::span<const std::uint32_t> classes = {}) {
    const std::size_t first = nodes_.size();
    const auto node_of = [&](regular::StateId state) {
      return id_at<NodeId>(first + (classes.empty() ? raw(state) : classes[raw(state)]));
    };
    for (std::size_t i = 0; i < std::max<std::size_t>(machine.size(), 1); ++i) add();
    for (const regular::StateId state : machine.ids()) {
      if (machine[state].output != 0) link(node_of(state), accepting);
      for (const regular::Edge& edge : machine[state].edges)
        link(node_of(state), node_of(edge.target), SymbolId{edge.letter});
    }
    return id_at<NodeId>(first);
  }

  // With no symbol, `from` includes `to`.
  void link(NodeId from, NodeId to, SymbolId symbol = none<SymbolId>) {
    budget_.spend(4);
    at(from).edges.push_back({symbol, to});
    at(to).before.push_back(from);
    if (at(to).is_live) make_live(from);
    for (const Inverse& inverse : at(from).inverses) steps_.emplace_back(inverse, Edge{symbol, to});
  }

  NodeId prefixed(std::span<const SymbolId> symbols, NodeId rest) {
    for (std::size_t i = symbols.size(); i-- > 0;) {
      const auto [node, is_new] = node_in(prefixed_, symbols[i], rest);
      if (is_new) link(node, rest, symbols[i]);
      rest = node;
    }
    return rest;
  }

  NodeId cancelled(std::span<const SymbolId> symbols, NodeId whole) {
    for (const SymbolId symbol : symbols) {
      const auto [node, is_new] = node_in(cancelled_, symbol, whole);
      if (is_new) {
        at(whole).inverses.push_back({symbol, node});
        for (const Edge& edge : at(whole).edges) steps_.emplace_back(Inverse{symbol, node}, edge);
      }
      whole = node;
    }
    return whole;
  }

  // It means nothing if the budget is spent.
  regular::Dfa machine_of(NodeId start) {
    saturate();
    regular::Dfa machine;
    if (!at(start).is_live) return machine;
    Interner<regular::StateId, NodeId> subsets;
    for (subsets.intern(closed({start})); machine.size() < subsets.size() && !budget_.is_spent();) {
      regular::State state;
      std::map<SymbolId, std::vector<NodeId>> moves;
      for (const NodeId node : subsets[id_at<regular::StateId>(machine.size())]) {
        if (node == accepting) state.output = 1;
        for (const Edge& edge : at(node).edges) {
          if (edge.symbol != none<SymbolId> && at(edge.to).is_live)
            moves[edge.symbol].push_back(edge.to);
        }
      }
      for (auto& [symbol, nodes] : moves)
        state.edges.push_back({raw(symbol), subsets.intern(closed(std::move(nodes))).id});
      machine.add(std::move(state));
    }
    return budget_.is_spent() ? regular::Dfa() : reachable_part(minimise(machine).dfa);
  }

private:
  struct Edge {
    SymbolId symbol;
    NodeId to;
  };
  struct Inverse {
    SymbolId symbol;
    NodeId result;
  };
  // The inverse applies to the rule's right side, followed by `rest`.
  struct Rewriting {
    Inverse inverse;
    RuleId rule;
    NodeId rest;
  };
  struct Node {
    std::vector<Edge> edges;
    std::vector<NodeId> before;
    std::vector<Inverse> inverses;
    std::vector<Rewriting> waiting;  // Until it is live, or empty languages would breed more.
    bool is_live = false;            // It has a string.
  };

  Node& at(NodeId node) { return nodes_[raw(node)]; }

  std::pair<NodeId, bool> node_in(PairMap<NodeId>& nodes, SymbolId symbol, NodeId other) {
    const auto [found, is_new] =
        nodes.try_emplace(pair_key(raw(symbol), raw(other)), id_at<NodeId>(nodes_.size()));
    return {is_new ? add() : found->second, is_new};
  }

  void make_live(NodeId first) {
    for (std::vector pending{first}; !pending.empty();) {
      Node& node = at(pending.back());
      pending.pop_back();
      if (std::exchange(node.is_live, true)) continue;
      pending.insert(pending.end(), node.before.begin(), node.before.end());
      rewritings_.insert(rewritings_.end(), node.waiting.begin(), node.waiting.end());
    }
  }

  void apply(Inverse inverse, Edge edge) {
    if (edge.symbol == none<SymbolId>)
      return link(inverse.result, cancelled({&inverse.symbol, 1}, edge.to));
    if (edge.symbol == inverse.symbol) link(inverse.result, edge.to);
    for (const RuleId id : grammar_.rules_of(edge.symbol)) {
      const Rule& rule = grammar_[id];
      budget_.spend(1);
      if (!rule.rhs.empty() && !sources_.at(inverse.symbol).contains(rule.rhs.front())) continue;
      const Rewriting rewriting{inverse, id, cancelled(rule.lhs_rest, edge.to)};
      if (at(rewriting.rest).is_live) {
        rewritings_.push_back(rewriting);
      } else {
        at(rewriting.rest).waiting.push_back(rewriting);
      }
    }
  }

  void saturate() {
    while (!(steps_.empty() && rewritings_.empty()) && !budget_.is_spent()) {
      if (!steps_.empty()) {
        const auto [inverse, edge] = steps_.front();
        steps_.pop_front();
        apply(inverse, edge);
        continue;
      }
      const auto [inverse, rule, rest] = rewritings_.front();
      rewritings_.pop_front();
      link(inverse.result, cancelled({&inverse.symbol, 1}, prefixed(grammar_[rule].rhs, rest)));
    }
  }

  // With the live nodes that they include.
  std::vector<NodeId> closed(std::vector<NodeId> nodes) {
    sort_unique(nodes);
    IdSet<NodeId> seen(nodes_.size());
    for (const NodeId node : nodes) seen.insert(node);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      for (const Edge& edge : at(nodes[i]).edges) {
        if (edge.symbol == none<SymbolId> && at(edge.to).is_live && seen.insert(edge.to))
          nodes.push_back(edge.to);
      }
    }
    budget_.spend(16 + 4 * nodes.size() + nodes_.size() / 64);
    std::ranges::sort(nodes);
    return nodes;
  }

  const Grammar& grammar_;
  const Sources& sources_;
  Budget& budget_;
  std::deque<Node> nodes_;
  PairMap<NodeId> prefixed_;
  PairMap<NodeId> cancelled_;
  std::deque<std::pair<Inverse, Edge>> steps_;
  std::deque<Rewriting> rewritings_;
};

// The same number for the states that no string of up to `depth` symbols tells apart.
std::vector<std::uint32_t> alike_states(const regular::Dfa& machine, std::size_t depth) {
  std::vector<std::uint32_t> classes(machine.size(), 0);
  for (; depth > 0; --depth) {
    Interner<regular::StateId, std::uint32_t> keys;
    std::vector<std::uint32_t> refined;
    for (const regular::State& state : machine) {
      std::vector key{state.output};
      for (const regular::Edge& edge : state.edges)
        key.insert(key.end(), {edge.letter, classes[raw(edge.target)]});
      refined.push_back(raw(keys.intern(key).id));
    }
    classes = std::move(refined);
  }
  return classes;
}

class EquationSolver {
public:
  EquationSolver(const Grammar& grammar, const LookaheadGrammar& productions, Budget budget)
      : grammar_(grammar),
        productions_(productions),
        sources_(sources_of(grammar)),
        budget_(budget),
        solutions_(productions.size()) {}

  IdVector<PlacedId, std::optional<LookaheadStrings>> run() && {
    Rows<PlacedId, PlacedId> needs;
    for (const PlacedId item : productions_.ids()) {
      std::vector<PlacedId> row;
      for (const Production& production : productions_[item]) {
        if (production.from != none<PlacedId>) row.push_back(production.from);
      }
      needs.add(row);
    }
    for_each_component(needs, [&](std::span<const PlacedId> items) {
      for (const PlacedId item : items) solutions_[item].emplace();
      const auto is_solved = [&](PlacedId other) { return solutions_[other].has_value(); };
      bool is_possible = true;
      for (const PlacedId item : items)
        is_possible = is_possible && std::ranges::all_of(needs[item], is_solved);
      // One that never ends must leave some for the rest.
      if (is_possible &&
          budget_.lend(budget_.left() / 4, [&](Budget& part) { return iterate(items, part); }))
        return;
      for (const PlacedId item : items) solutions_[item].reset();
    });
    return std::move(solutions_);
  }

private:
  using NodeId = Languages::NodeId;

  // Returns whether the languages have stopped growing.
  bool iterate(std::span<const PlacedId> items, Budget& budget) {
    constexpr std::size_t depth = 6;
    bool is_exact = true;
    for (std::size_t round = 0; !budget.is_spent(); ++round) {
      std::vector<regular::Dfa> machines = apply_productions(items, is_exact, budget);
      bool has_grown = false;
      for (std::size_t i = 0; i < items.size() && !budget.is_spent(); ++i) {
        regular::Dfa& known = solutions_[items[i]]->machine;
        if (machines[i] == known) continue;
        has_grown = true;
        known = std::move(machines[i]);
        if (round <= depth) continue;
        Languages merged(grammar_, sources_, budget);
        regular::Dfa wider = merged.machine_of(merged.add(known, alike_states(known, depth)));
        is_exact = is_exact && wider == known;
        known = std::move(wider);
      }
      if (!has_grown) break;
    }
    for (const PlacedId item : items) solutions_[item]->is_exact = is_exact;
    return !budget.is_spent();
  }

  // Productions without an inverse are solved outright. The others see the languages so far.
  std::vector<regular::Dfa> apply_productions(std::span<const PlacedId> items, bool& is_exact,
                                              Budget& budget) {
    Languages languages(grammar_, sources_, budget);
    std::map<PlacedId, NodeId> known;
    const auto so_far = [&](PlacedId item) {
      const auto [found, is_new] = known.try_emplace(item);
      if (is_new) found->second = languages.add(solutions_[item]->machine);
      is_exact = is_exact && solutions_[item]->is_exact;
      return found->second;
    };
    std::map<PlacedId, NodeId> unknown;
    for (const PlacedId item : items) unknown[item] = languages.add();
    for (const auto& [item, node] : unknown) {
      languages.link(node, so_far(item));
      for (const auto& [cancelled, before, from] : productions_[item]) {
        const NodeId rest = from == none<PlacedId>                        ? Languages::accepting
                            : cancelled.empty() && unknown.contains(from) ? unknown.at(from)
                                                                          : so_far(from);
        languages.link(node, languages.cancelled(cancelled, languages.prefixed(before, rest)));
      }
    }
    std::vector<regular::Dfa> machines;
    for (const PlacedId item : items) machines.push_back(languages.machine_of(unknown.at(item)));
    return machines;
  }

  const Grammar& grammar_;
  const LookaheadGrammar& productions_;
  Sources sources_;
  Budget budget_;
  IdVector<PlacedId, std::optional<LookaheadStrings>> solutions_;
};

}  // namespace

LookaheadGrammar lookahead_grammar(const Grammar& grammar, const Collection& collection) {
  constexpr std::size_t most_productions = 1'000'000;
  std::vector<std::pair<PlacedId, Production>> all{
      {PlacedId{0}, {{}, {&end_token, 1}, none<PlacedId>}}};
  for (const lr::StateId state : collection.states()) {
    for (const ItemId item : collection.items(state)) {
      const SymbolId symbol = grammar.after_dot(item);
      if (symbol == none<SymbolId> || symbol == end_token) continue;
      const PlacedId from = collection.placed(state, item);
      all.push_back({collection.placed(collection.automaton()[state].target(symbol), next(item)),
                     {{}, {}, from}});
      // The end of input is no part of his first rule.
      const auto before = grammar.rule_of(item) == accept_rule ? std::span<const SymbolId>()
                                                               : grammar.rest_of(next(item));
      for (const RuleId rule : grammar.rules_of(symbol)) {
        all.push_back({collection.placed(state, grammar.first_item(rule)),
                       {grammar[rule].lhs_rest, before, from}});
      }
      if (all.size() > most_productions)
        throw LimitExceeded("the lookahead grammar has more than a million productions");
    }
  }
  return LookaheadGrammar::grouped(collection.placed_count(), all);
}

IdVector<PlacedId, std::optional<LookaheadStrings>> solve(const Grammar& grammar,
                                                          const LookaheadGrammar& productions,
                                                          Budget budget) {
  return EquationSolver(grammar, productions, budget).run();
}

}  // namespace takin::unrestricted
