#include "render/page/decider_graph.h"

#include <map>

#include "render/findings/conditions.h"

namespace takin::page {
namespace {

// The action that most states take at a letter that has no edge.
std::uint32_t usual_default(const regular::Dfa& dfa) {
  std::map<std::uint32_t, std::size_t> counts;
  for (const regular::State& state : dfa) counts[state.output] += state.edges.empty() ? 0U : 1U;
  return std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; })
      ->first;
}

}  // namespace

Graph decider_graph(const Grammar& grammar, const analysis::Resolution& resolution,
                    std::span<const lookahead::BracketPair> brackets) {
  // The unmerged machine spells just the inputs that can occur, so it explains more, while it is
  // small. The merged one also decides at a letter that has no edge.
  constexpr std::size_t most_unmerged_states = 14;
  const bool is_merged = resolution.decider->unmerged.size() > most_unmerged_states;
  const regular::Dfa dfa =
      regular::reachable_part(is_merged ? resolution.decider->dfa : resolution.decider->unmerged);

  const lookahead::Letters alphabet(grammar);
  const std::uint32_t usual = usual_default(dfa);
  Graph graph;
  if (is_merged) graph.otherwise = render::describe_action(grammar, resolution.cell, usual);
  const auto add_node = [&](Graph::Node::Kind kind, std::string label) {
    graph.nodes.push_back({kind, std::move(label)});
    return graph.nodes.size() - 1;
  };
  IdVector<regular::StateId, std::size_t> nodes(dfa.size());
  for (const regular::StateId id : dfa.ids()) {
    if (dfa[id].edges.empty()) continue;
    nodes[id] = add_node(Graph::Node::Kind::state, 'q' + std::to_string(graph.nodes.size()));
  }
  std::map<std::uint32_t, std::size_t> outcomes;
  const auto outcome = [&](std::uint32_t action) {
    if (outcomes.try_emplace(action, graph.nodes.size()).second) {
      add_node(Graph::Node::Kind::outcome,
               render::describe_action(grammar, resolution.cell, action));
    }
    return outcomes[action];
  };

  for (const regular::StateId id : dfa.ids()) {
    std::map<std::size_t, std::vector<std::string>> letters;
    for (const auto& [letter, target] : dfa[id].edges) {
      std::vector<std::string>& names =
          letters[dfa[target].edges.empty() ? outcome(dfa[target].output) : nodes[target]];
      if (!alphabet.is_context(letter)) {
        names.push_back(render::describe_letter(grammar, letter, *resolution.decider, brackets));
        continue;
      }
      if (names.empty()) names.emplace_back("opened in state");
      names.push_back(std::to_string(raw(alphabet.core(letter))));
    }
    if (is_merged && !letters.empty() && dfa[id].output != usual) {
      letters[outcome(dfa[id].output)] = {"anything else"};
    }
    for (auto& [to, names] : letters) graph.edges.push_back({nodes[id], to, std::move(names)});
  }
  return graph;
}

}  // namespace takin::page
