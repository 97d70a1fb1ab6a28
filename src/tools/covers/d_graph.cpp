#include "tools/covers/d_graph.h"

#include <set>

#include "grammar/first_k.h"

namespace takin::covers {

std::vector<DEdge> d_graph(const Grammar& grammar, std::size_t k, const Effort& effort) {
  Meter meter(effort.budget(300'000'000), "the d-graph");
  Strings strings;
  FirstK first(grammar, k, strings, meter);
  std::vector vertices{std::pair(grammar.start(), strings.repeat(end_token, k))};
  std::set seen{vertices[0]};
  std::vector<DEdge> edges;
  const auto add_edges = [&](ItemId item, StringId follower) {
    const SymbolId symbol = grammar.after_dot(item);
    StringSet afters =
        symbol == none<SymbolId> ? StringSet{follower} : first.of_rest(next(item), {follower});
    if (grammar.is_token(symbol)) {
      for (StringId& after : afters) after = strings.without_last(after);
      sort_unique(afters);
    }
    for (const StringId after : afters) {
      meter.spend(300);
      edges.push_back({item, strings[follower], strings[after]});
      if (grammar.is_nonterminal(symbol) && seen.emplace(symbol, after).second)
        vertices.emplace_back(symbol, after);
    }
  };
  for (std::size_t done = 0; done < vertices.size(); ++done) {
    const auto [symbol, follower] = vertices[done];
    for (const RuleId rule : grammar.rules_of(symbol)) {
      for (ItemId item = grammar.first_item(rule); item <= grammar.last_item(rule);
           item = next(item))
        add_edges(item, follower);
    }
  }
  return edges;
}

}  // namespace takin::covers
