#include "tools/covers/prediction.h"

#include <fmt/core.h>

#include <map>

#include "base/interner.h"
#include "grammar/words.h"
#include "tools/covers/cover.h"
#include "tools/covers/goal_graph.h"

namespace takin::covers {
namespace {

using Stack = std::vector<SymbolId>;
using Dominators = IdVector<LookaheadId, std::vector<PlaceId>>;

StringSet common(const StringSet& one, const StringSet& other) {
  StringSet both;
  std::ranges::set_intersection(one, other, std::back_inserter(both));
  return both;
}

class Predictor {
public:
  Predictor(const Grammar& grammar, std::size_t k, Strings& strings, Meter& meter,
            IdVector<GoalId, GoalKey>* names)
      : grammar_(grammar),
        names_(names),
        strings_(strings),
        first_(grammar, k, strings, meter),
        tools_{grammar, k, strings, first_, meter} {}

  IdVector<GoalId, Goal> run() && {
    const StringSet end{strings_.repeat(end_token, tools_.k)};
    mention({grammar_.start(), end, {}, first_.of_rest(grammar_.first_item(accept_rule), end)});
    // Depth first, so that a stack that grows for ever is met soon.
    while (!pending_.empty()) {
      auto [id, key] = std::move(pending_.back());
      pending_.pop_back();
      std::vector<Alternative> alternatives = expand(std::move(key));
      goals_[id].alternatives = std::move(alternatives);
    }
    return std::move(goals_);
  }

private:
  // For k above 1, no proof says that the test for repetition catches every endless run.
  static constexpr std::size_t most_stack_beyond_rules = 200;

  Element mention(GoalKey key) {
    std::vector<std::uint32_t> words{raw(key.symbol), raw(sets_.intern(key.followers).id),
                                     raw(sets_.intern(key.lookaheads).id)};
    for (const SymbolId symbol : key.stack) words.push_back(raw(symbol));
    tools_.meter.spend(200 + 4 * (key.followers.size() + key.lookaheads.size() + words.size()));
    const auto [id, is_new] = keys_.intern(words);
    if (is_new) {
      if (key.stack.size() > most_stack_beyond_rules + grammar_.items().size()) {
        throw LimitExceeded("the LL cover keeps growing, and may have no end");
      }
      goals_.add({key.symbol, key.stack.empty()});
      if (names_ != nullptr) names_->add(key);
      pending_.emplace_back(id, std::move(key));
    }
    return {Element::Kind::goal, raw(id)};
  }

  // The strings x shorter than k for which the nonterminal derives `stack` and then x.
  const StringSet& short_endings(SymbolId symbol, Stack stack) {
    const auto [found, is_new] = short_endings_.try_emplace({symbol, stack});
    StringSet& endings = found->second;
    if (!is_new) return endings;
    const SymbolId beyond = grammar_[accept_rule].lhs;
    const GoalGraph graph(tools_, symbol, {strings_.repeat(beyond, tools_.k)}, stack, beyond);
    for (const GoalGraph::Exit& exit : graph.exits()) {
      StringId ending = exit.lookahead;
      while (ending != empty_string && strings_[ending].back() == beyond) {
        ending = strings_.without_last(ending);
      }
      endings.push_back(ending);
    }
    if (stack == Stack{symbol}) endings.push_back(empty_string);
    sort_unique(endings);
    return endings;
  }

  // A goal that ends in a short string cannot see which of its followers comes next. The lookaheads
  // that the string gives with them form a bundle, and must all go the same way.
  std::vector<StringSet> bundles(SymbolId symbol, const StringSet& followers, Stack stack) {
    std::vector<StringSet> all;
    for (const StringId ending : short_endings(symbol, std::move(stack))) {
      tools_.meter.spend(8 * followers.size());
      StringSet& bundle = all.emplace_back();
      for (const StringId follower : followers) {
        bundle.push_back(strings_.join(ending, follower, tools_.k));
      }
      sort_unique(bundle);
    }
    return all;
  }

  bool is_uniform(const GoalKey& key) {
    return std::ranges::all_of(bundles(key.symbol, key.followers, key.stack),
                               [&](const StringSet& bundle) {
                                 const std::size_t inside = common(bundle, key.lookaheads).size();
                                 return inside == 0 || inside == bundle.size();
                               });
  }

  static Stack from(const Stack& stack, std::size_t offset) {
    return {stack.begin() + static_cast<std::ptrdiff_t>(offset), stack.end()};
  }

  static Stack reduced(Stack stack, Place place) {
    stack.resize(place.offset);
    stack.push_back(place.symbol);
    return stack;
  }

  void stop_if_endless(const GoalKey& key, const GoalGraph& graph, const Dominators& lists) const {
    if (key.stack.size() < 2) return;
    for (const LookaheadId id : lists.ids()) {
      // Predicting a nonterminal that has not begun leaves the stack as it is.
      if (!lists[id].empty() && graph.places()[lists[id].front()].offset < key.stack.size())
        continue;
      if (std::vector<RuleId> rules = graph.repeating_rules(id); !rules.empty()) {
        throw NotExtendedPlr(
            tools_.k,
            fmt::format("within {}, after {} and before {}, the rules in "
                        "progress are still undecided, and this can go on for ever",
                        grammar_[key.symbol].name, show_symbols(grammar_, key.stack),
                        show_symbols(grammar_, strings_[key.lookaheads[raw(id)]])),
            std::move(rules),
            "give the part that these rules have in common a nonterminal of its own");
      }
    }
  }

  // Leaves each lookahead the dominators that it shares with all those in a bundle with it.
  void tie_bundles(const GoalKey& key, const GoalGraph& graph, Dominators& lists) {
    std::vector<std::vector<LookaheadId>> ties;
    for (const PlaceId id : graph.places().ids()) {
      const Place place = graph.places()[id];
      for (const StringSet& bundle :
           bundles(place.symbol, graph.followers_at(id), from(key.stack, place.offset))) {
        std::vector<LookaheadId>& tie = ties.emplace_back();
        for (const StringId string : common(bundle, key.lookaheads)) {
          tie.push_back(id_at<LookaheadId>(static_cast<std::size_t>(
              std::ranges::lower_bound(key.lookaheads, string) - key.lookaheads.begin())));
        }
      }
    }
    for (bool shrinks = true; std::exchange(shrinks, false);) {
      for (const std::vector<LookaheadId>& tie : ties) {
        tools_.meter.spend(4 * tie.size());
        for (std::size_t i = 1; i < tie.size(); ++i) {
          shrinks |= keep_shared(lists[tie[0]], lists[tie[i]]);
          shrinks |= keep_shared(lists[tie[i]], lists[tie[0]]);
        }
      }
    }
  }

  static bool keep_shared(std::vector<PlaceId>& list, const std::vector<PlaceId>& other) {
    return std::erase_if(list, [&](PlaceId id) { return std::ranges::count(other, id) == 0; }) > 0;
  }

  // The outermost of the heads of the lists. None if all are empty.
  static PlaceId choose_head(const GoalGraph& graph, const Dominators& lists) {
    IdSet<PlaceId> further_down(graph.places().size());
    for (const std::vector<PlaceId>& list : lists) {
      for (std::size_t i = 1; i < list.size(); ++i) further_down.insert(list[i]);
    }
    std::tuple best(SIZE_MAX, true, none<PlaceId>);
    for (const std::vector<PlaceId>& list : lists) {
      if (list.empty()) continue;
      best =
          std::min(best, {graph.places()[list[0]].offset, further_down.contains(list[0]), list[0]});
    }
    return std::get<PlaceId>(best);
  }

  // The rule [A, R, βγ, U] -> [B, W, γ, V] [A, R, βB, W], if that is sound for these V and W.
  std::optional<Alternative> try_prediction(const GoalKey& key, Place place,
                                            const StringSet& chosen, const StringSet& followers) {
    GoalKey inner{place.symbol, followers, from(key.stack, place.offset), chosen};
    GoalKey rest{key.symbol, key.followers, reduced(key.stack, place), followers};
    if ((inner.is_complete() && !common(chosen, followers).empty()) || !is_uniform(inner) ||
        !is_uniform({place.symbol, followers, {place.symbol}, followers}) ||
        !is_uniform({key.symbol, key.followers, key.stack, chosen}) || !is_uniform(rest)) {
      return std::nullopt;
    }
    return Alternative{{mention(std::move(inner)), mention(std::move(rest))}, chosen};
  }

  void add_predictions(const GoalKey& key, const GoalGraph& graph, Dominators lists,
                       std::vector<Alternative>& alternatives) {
    for (PlaceId head{}; (head = choose_head(graph, lists)) != none<PlaceId>;) {
      tools_.meter.spend(8 * lists.size());
      Lookaheads headed(lists.size());
      StringSet chosen;
      for (const LookaheadId id : lists.ids()) {
        if (lists[id].empty() || lists[id].front() != head) continue;
        headed.insert(id);
        chosen.push_back(key.lookaheads[raw(id)]);
      }
      const Place place = graph.places()[head];
      auto prediction = try_prediction(key, place, chosen, graph.cut(head, headed));
      if (!prediction)
        prediction = try_prediction(key, place, chosen, graph.followers_at(head, headed));
      for (const LookaheadId id : headed) {
        lists[id].erase(lists[id].begin(), prediction ? lists[id].end() : lists[id].begin() + 1);
      }
      if (prediction) alternatives.push_back(std::move(*prediction));
    }
  }

  // On the lookaheads that are left, do as the LR parser does.
  void add_moves(const GoalKey& key, const GoalGraph& graph,
                 std::vector<Alternative>& alternatives) {
    struct Move {
      Stack stack;
      StringSet on;
      StringSet afterwards;
    };
    StringSet taken;
    for (const Alternative& alternative : alternatives) {
      taken.insert(taken.end(), alternative.lookaheads.begin(), alternative.lookaheads.end());
    }
    sort_unique(taken);
    std::map<Element, Move> moves;
    for (const auto& [vertex, item, lookahead] : graph.exits()) {
      if (contains(taken, lookahead)) continue;
      const SymbolId token = grammar_.after_dot(item);
      const bool reduces = token == none<SymbolId>;
      Move& move = moves[reduces ? Element{Element::Kind::marker, raw(grammar_.rule_of(item))}
                                 : Element{Element::Kind::token, raw(token)}];
      move.stack = reduced(key.stack, reduces ? graph.places()[graph[vertex].place]
                                              : Place{key.stack.size(), token});
      move.on.push_back(lookahead);
      if (reduces) {
        move.afterwards.push_back(lookahead);
        continue;
      }
      tools_.meter.spend(8 * first_.of_rest(next(item)).size());
      for (const StringId head : first_.of_rest(next(item))) {
        const StringId after = strings_.join(head, graph[vertex].follower, tools_.k);
        if (strings_.without_last(after) == strings_.suffix(lookahead, 1)) {
          move.afterwards.push_back(after);
        }
      }
    }
    for (auto& [element, move] : moves) {
      sort_unique(move.on);
      sort_unique(move.afterwards);
      const Element rest =
          mention({key.symbol, key.followers, std::move(move.stack), std::move(move.afterwards)});
      alternatives.push_back({{element, rest}, std::move(move.on)});
    }
  }

  std::vector<Alternative> expand(GoalKey key) {
    const StringSet ending =
        key.is_complete() ? common(key.lookaheads, key.followers) : StringSet();
    std::erase_if(key.lookaheads, [&](StringId string) { return contains(ending, string); });
    std::vector<Alternative> alternatives;
    if (!key.lookaheads.empty()) {
      GoalGraph graph(tools_, key.symbol, key.followers, key.stack);
      graph.restrict_to(key.lookaheads);
      Dominators lists = graph.dominators();
      stop_if_endless(key, graph, lists);
      tie_bundles(key, graph, lists);
      add_predictions(key, graph, std::move(lists), alternatives);
      add_moves(key, graph, alternatives);
    }
    if (!ending.empty()) alternatives.push_back({{}, ending});
    return alternatives;
  }

  enum class SetId : std::uint32_t {};

  const Grammar& grammar_;
  IdVector<GoalId, GoalKey>* names_;
  Strings& strings_;
  FirstK first_;
  GoalGraph::Tools tools_;
  Interner<SetId, StringId> sets_;
  Interner<GoalId, std::uint32_t> keys_;
  IdVector<GoalId, Goal> goals_;
  std::vector<std::pair<GoalId, GoalKey>> pending_;
  std::map<std::pair<SymbolId, Stack>, StringSet> short_endings_;
};

}  // namespace

IdVector<GoalId, Goal> predict(const Grammar& grammar, std::size_t k, Strings& strings,
                               Meter& meter, IdVector<GoalId, GoalKey>* keys) {
  return Predictor(grammar, k, strings, meter, keys).run();
}

}  // namespace takin::covers
