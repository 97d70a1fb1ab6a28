#include "render/page/automaton_data.h"

#include "analysis/lr/paths.h"
#include "grammar/words.h"

namespace takin::page {
namespace {

// Null if there is no hope of reading it.
Json export_whole_graph(const Grammar& grammar, const lr::Automaton& automaton, Encoder& encoder) {
  constexpr std::size_t most_states = 40;
  if (automaton.size() > most_states) return {};
  Graph graph;
  for (const lr::StateId id : automaton.ids()) {
    graph.nodes.push_back({Graph::Node::Kind::state, std::to_string(raw(id))});
    std::map<lr::StateId, SymbolId> targets;
    const auto note = [&](const lr::Transition& move) { targets[move.target] = move.symbol; };
    automaton[id].for_each_transition(note);
    std::ranges::for_each(automaton[id].token_gotos, note);
    for (const auto& [target, symbol] : targets) {
      graph.edges.push_back({raw(id), raw(target), {display_name(grammar, symbol)}});
    }
  }
  return encoder.graph(std::move(graph));
}

// For each state, the one before it on the stack of a shortest input.
Json export_arrivals(const Grammar& grammar, const lr::Automaton& automaton) {
  Json arrivals = Json::array();
  if (!grammar.is_context_free()) return arrivals;
  const lr::ShortestPaths paths(automaton, ShortestYields(grammar));
  for (const lr::StateId id : automaton.ids()) arrivals.push_back(nullable(paths.before(id)));
  return arrivals;
}

}  // namespace

Json export_automaton(const Grammar& grammar, const analysis::ParserTable& parser,
                      Encoder& encoder) {
  const lr::Automaton& automaton = parser.table.automaton;
  Json states = Json::array();
  for (const lr::State& state : automaton) {
    Json lookaheads = Json::array();
    for (const auto& [rule, tokens] : state.reductions) {
      lookaheads.insert(lookaheads.end(), {raw(rule), encoder.set(tokens)});
    }
    states.push_back({{"kernel", state.kernel}, {"lookaheads", std::move(lookaheads)}});
  }
  Json open = Json::array();
  for (const lr::Cell& cell : parser.open_conflicts) {
    // Yacc's default is the first action.
    const std::vector losers(cell.rules.begin() + (cell.shifts ? 0 : 1), cell.rules.end());
    open.push_back({{"state", cell.state}, {"token", cell.token}, {"losers", losers}});
  }
  return {{"states", std::move(states)},
          {"open", std::move(open)},
          {"arrivals", export_arrivals(grammar, automaton)},
          {"graph", export_whole_graph(grammar, automaton, encoder)}};
}

void mark_dead_items(const unrestricted::Bounds& bounds, Json& automaton) {
  const unrestricted::Collection& collection = bounds.collection;
  for (const lr::StateId state : collection.states()) {
    for (const ItemId item : collection.items(state)) {
      if (bounds.upper.live.contains(collection.placed(state, item))) continue;
      automaton["states"][raw(state)]["dead"].push_back(item);
    }
  }
}

}  // namespace takin::page
