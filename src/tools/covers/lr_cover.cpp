#include "tools/covers/lr_cover.h"

#include <fmt/core.h>

#include "analysis/lr/canonical.h"
#include "analysis/lr/lookaheads.h"
#include "analysis/lr/minimal.h"
#include "analysis/lr/precedence.h"

namespace takin::covers {
namespace {

using classes::CarryingAutomaton;
using classes::Class;
using classes::CopyId;

constexpr std::int64_t lr_cover_steps = 400'000'000;
constexpr std::int64_t colouring_steps = 150'000'000;
constexpr std::size_t most_cover_rules = 200'000;

// Merges copies for as long as the cover stays in its class.
class GreedyMerger {
public:
  // Merges the nodes if it can, and tells whether it has.
  using Attempt = std::function<bool(std::span<const NodeId>, Congruence&)>;

  GreedyMerger(const Grammar& grammar, const NodeGraph& graph, Attempt attempt, Meter& meter)
      : grammar_(grammar), best_(graph), attempt_(std::move(attempt)), meter_(meter) {}

  Congruence run() && {
    for (const SymbolId symbol : by_saving()) merge_copies(symbol);
    return std::move(best_);
  }

private:
  // The nonterminals that have copies, those first whose merging would save the most rules.
  std::vector<SymbolId> by_saving() {
    std::vector<std::pair<std::size_t, SymbolId>> sizes;
    for (const SymbolId symbol : grammar_.nonterminals()) {
      const std::vector<NodeId> copies = best_.copies_of(symbol);
      if (copies.size() < 2) continue;
      Congruence merged = best_;
      merged.merge(copies, meter_);
      sizes.emplace_back(merged.rule_count(grammar_), symbol);
      meter_.spend(sizes.back().first);
    }
    std::ranges::sort(sizes);
    std::vector<SymbolId> order(sizes.size());
    std::ranges::transform(sizes, order.begin(), [](const auto& pair) { return pair.second; });
    return order;
  }

  // A merge that fails would fail after further merges too, so each is tried once.
  void merge_copies(SymbolId symbol) {
    const std::vector<NodeId> copies = best_.copies_of(symbol);
    if (copies.size() < 2 || attempt_(copies, best_) || copies.size() == 2) return;
    for (std::size_t j = 1; j < copies.size(); ++j) {
      for (std::size_t i = 0; i < j && best_.representative(copies[j]) == copies[j]; ++i) {
        if (best_.representative(copies[i]) != copies[i]) continue;
        attempt_(std::array{copies[i], copies[j]}, best_);
      }
    }
  }

  const Grammar& grammar_;
  Congruence best_;
  Attempt attempt_;
  Meter& meter_;
};

class CoverSearch {
public:
  CoverSearch(const Grammar& grammar, Class target, std::size_t k, Conflicts conflicts, Meter meter)
      : grammar_(grammar),
        target_(target),
        k_(k),
        conflicts_(conflicts),
        meter_(std::move(meter)),
        membership_(grammar, meter_) {
    if (conflicts == Conflicts::refuse) require_lr(membership_, k);
  }

  Cover coloured() {
    const NodeGraph graph = split_everywhere();
    if (conflicts_ == Conflicts::refuse) return cover_of(Congruence(graph));
    return cover_of(Congruence(graph), minimal_reference().ranked_rules(membership_.lr0()));
  }

  Cover smallest() {
    if (k_ > 1) return smallest_for_several_tokens();
    lr::Automaton weak = membership_.lr0();
    if (target_ == Class::slr) lr::set_slr_lookaheads(grammar_, weak);
    const ReferenceTable minimal = minimal_reference();
    std::optional<Cover> best = smallest_like(minimal, weak, minimal.labels(weak));
    if (!best) return smallest_of_finest(weak);
    // The canonical automaton tells more contexts apart, which can save a copy.
    constexpr std::size_t few_states = 100;
    const std::size_t size = best->grammar.rules().size();
    if (size == grammar_.rules().size() || weak.size() > few_states) return std::move(*best);
    try {
      const ReferenceTable canonical = canonical_reference();
      std::optional<Cover> other = smallest_like(canonical, weak, canonical.labels(weak));
      if (other && other->grammar.rules().size() < size) best = std::move(other);
    } catch (const LimitExceeded&) {  // NOLINT(bugprone-empty-catch): the first cover will do.
    }
    return std::move(*best);
  }

private:
  // Precedence can make conflicts that the original's states do not show.
  Cover smallest_of_finest(const lr::Automaton& weak) {
    const ReferenceTable canonical = canonical_reference();
    IdVector<NodeId, NodeId> distinct;
    for (const NodeId node : canonical.nodes().sources.ids()) distinct.add(node);
    if (auto cover = smallest_like(canonical, weak, distinct)) return std::move(*cover);
    blame_precedence(refute(Congruence(canonical.nodes().graph)));
  }

  ReferenceTable canonical_reference() {
    return {grammar_, lr::build_canonical_lr1(grammar_, membership_.lr0()), conflicts_, meter_};
  }

  ReferenceTable minimal_reference() {
    return {grammar_, lr::build_minimal_lr1(grammar_, membership_.lr0()), conflicts_, meter_};
  }

  // Nothing if even a copy for each label is no good.
  std::optional<Cover> smallest_like(const ReferenceTable& reference, const lr::Automaton& weak,
                                     IdVector<NodeId, NodeId> labels) {
    const NodeGraph graph = coarsest_congruence(reference.nodes().graph, labels, meter_);
    GreedyMerger::Attempt attempt;
    std::optional<FollowTest> follow;
    if (target_ == Class::slr) {
      if (!follow.emplace(reference, weak, graph, labels).holds(Congruence(graph)))
        return std::nullopt;
      attempt = std::bind_front(&FollowTest::try_merging, &*follow);
    } else {
      if (!reference.suits_lalr(cover_of(Congruence(graph)))) return std::nullopt;
      attempt = trying_covers([&](const Cover& cover) { return reference.suits_lalr(cover); });
    }
    return cover_of(GreedyMerger(grammar_, graph, attempt, meter_).run(),
                    reference.ranked_rules(weak));
  }

  Cover smallest_for_several_tokens() {
    suspects_ = membership_.suspects();
    NodeGraph graph = split_for_conflicts();
    if (refute(Congruence(graph))) {
      graph = split_everywhere();
      if (const auto refutation = refute(Congruence(graph))) blame_precedence(refutation);
    }
    const auto attempt = trying_covers([&](const Cover& cover) {
      return classes::Membership(cover.grammar, meter_, suspects_)
          .conflicts(target_, k_, 1)
          .empty();
    });
    return cover_of(GreedyMerger(grammar_, graph, attempt, meter_).run());
  }

  GreedyMerger::Attempt trying_covers(std::function<bool(const Cover&)> is_good) {
    return [this, is_good = std::move(is_good)](std::span<const NodeId> nodes, Congruence& best) {
      Congruence trial = best;
      trial.merge(nodes, meter_);
      const Cover cover = trial.cover(grammar_);
      meter_.spend(200 * cover.grammar.symbols().size());
      if (!is_good(cover)) return false;
      best = std::move(trial);
      return true;
    };
  }

  [[noreturn]] static void blame_precedence(const std::optional<classes::Refutation>& refutation) {
    const std::string reason = "its precedence would act otherwise in the cover";
    if (!refutation) throw Impossible(reason);
    throw Impossible(reason + ": " + refutation->reason, refutation->rules);
  }

  NodeGraph split_everywhere() {
    FirstK first(grammar_, k_, membership_.strings(), meter_);
    return transitions_of(explore(CarryingAutomaton::pass_all(first))).graph;
  }

  NodeGraph split_for_conflicts() {
    const classes::Asked asked =
        asked_by(grammar_, membership_.conflicts(target_, k_, SIZE_MAX), membership_.matcher());
    const CarryingAutomaton automaton =
        explore(CarryingAutomaton::pass_only(grammar_, asked, membership_.matcher()));
    const Transitions nodes = transitions_of(automaton);
    Interner<NodeId, StringId> label_sets;
    IdVector<NodeId, NodeId> labels;
    for (const NodeId node : nodes.sources.ids()) {
      const SymbolId symbol = nodes.graph.symbols[node];
      StringSet label;
      std::ranges::set_intersection(asked[symbol],
                                    automaton.after(CopyId{nodes.sources[node]}, symbol),
                                    std::back_inserter(label));
      meter_.spend(asked[symbol].size());
      labels.add(label_sets.intern(label).id);
    }
    return coarsest_congruence(nodes.graph, labels, meter_);
  }

  CarryingAutomaton explore(CarryingAutomaton::Pass pass) {
    CarryingAutomaton automaton(grammar_, membership_.lr0(), k_, std::move(pass),
                                membership_.strings(), meter_);
    while (automaton.expand_next() != none<CopyId>) meter_.spend(200);
    return automaton;
  }

  Transitions transitions_of(const CarryingAutomaton& automaton) {
    const auto target = [&](std::uint32_t copy, SymbolId symbol) {
      return raw(automaton.target(CopyId{copy}, symbol));
    };
    return {grammar_, target, meter_};
  }

  [[nodiscard]] Cover cover_of(const Congruence& congruence,
                               std::span<const RuleId> ranked = {}) const {
    if (congruence.rule_count(grammar_) > most_cover_rules) {
      throw LimitExceeded(fmt::format("the cover would have more than {} rules", most_cover_rules));
    }
    return congruence.cover(grammar_, ranked);
  }

  // Why the cover is not in the class, in the original's rules.
  std::optional<classes::Refutation> refute(const Congruence& congruence) {
    const Cover cover = cover_of(congruence);
    auto refutation = classes::Membership(cover.grammar, meter_, suspects_).refute(target_, k_);
    if (!refutation) return std::nullopt;
    for (RuleId& rule : refutation->rules) {
      if (rule != accept_rule) rule = cover.markers[rule].front().rule;
    }
    return refutation;
  }

  const Grammar& grammar_;
  Class target_;
  std::size_t k_;
  Conflicts conflicts_;
  Meter meter_;
  classes::Membership membership_;
  std::optional<TokenSet> suspects_;
};

}  // namespace

std::string outside_class(const classes::Membership& membership, Class kind, std::size_t k,
                          const classes::Refutation& refutation) {
  const auto is_settled = [&](const lr::Cell& cell) {
    lr::Cell left = cell;
    apply_precedence(membership.grammar(), left);
    return left != cell;
  };
  const bool is_proved =
      k == 1 || std::ranges::none_of(lr::find_conflicts(membership.lr0()), is_settled);
  return fmt::format("it is not {}{}: {}", name_of(kind, k),
                     is_proved ? "" : ", unless precedence rules out what is shown here",
                     refutation.reason);
}

void require_lr(classes::Membership& membership, std::size_t k) {
  if (auto refutation = membership.refute(Class::lr, k)) {
    throw Conflicting(outside_class(membership, Class::lr, k, *refutation), refutation->rules,
                      "`takin check` tells whether more lookahead (-k) would do");
  }
}

Cover to_coloured(const Grammar& grammar, std::size_t k, const Effort& effort,
                  Conflicts conflicts) {
  Meter meter(effort.budget(colouring_steps), fmt::format("the LR({})-coloured grammar", k));
  return CoverSearch(grammar, Class::slr, k, conflicts, std::move(meter)).coloured();
}

Cover to_lr_cover(const Grammar& grammar, Class target, std::size_t k, const Effort& effort,
                  Conflicts conflicts) {
  Meter meter(effort.budget(lr_cover_steps), fmt::format("the {} cover", name_of(target, k)));
  return CoverSearch(grammar, target, k, conflicts, std::move(meter)).smallest();
}

}  // namespace takin::covers
