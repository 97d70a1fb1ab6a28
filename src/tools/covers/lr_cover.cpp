#include "tools/covers/lr_cover.h"

#include <fmt/core.h>

#include "tools/covers/congruence.h"

namespace takin::covers {
namespace {

using classes::CarryingAutomaton;
using classes::Class;
using classes::CopyId;

constexpr std::int64_t lr_cover_steps = 400'000'000;
constexpr std::int64_t colouring_steps = 150'000'000;
constexpr std::size_t most_cover_rules = 200'000;

class CoverSearch {
public:
  CoverSearch(const Grammar& grammar, Class target, std::size_t k, Meter meter)
      : grammar_(grammar),
        target_(target),
        k_(k),
        meter_(std::move(meter)),
        membership_(grammar, meter_) {
    require_lr(membership_, k);
  }

  Cover coloured() {
    const NodeGraph graph = split_everywhere();
    const Congruence finest(graph);
    check_size(finest);
    return finest.cover(grammar_);
  }

  Cover smallest() {
    suspects_ = membership_.suspects();
    NodeGraph graph = split_for_conflicts();
    // Precedence can make conflicts that the original's states do not show.
    if (refute(Congruence(graph))) {
      graph = split_everywhere();
      if (const auto refutation = refute(Congruence(graph))) {
        throw Impossible("its precedence would act otherwise in the cover: " + refutation->reason,
                         refutation->rules);
      }
    }
    Congruence best(graph);
    for (const SymbolId symbol : by_saving(best)) merge_copies(symbol, best);
    return best.cover(grammar_);
  }

private:
  NodeGraph split_everywhere() {
    FirstK first(grammar_, k_, membership_.strings(), meter_);
    IdVector<NodeId, NodeId> labels;
    return explore(CarryingAutomaton::pass_all(first), classes::Asked(grammar_.symbols().size()),
                   labels);
  }

  NodeGraph split_for_conflicts() {
    const classes::Asked asked =
        asked_by(grammar_, membership_.conflicts(target_, k_, SIZE_MAX), membership_.matcher());
    IdVector<NodeId, NodeId> labels;
    const NodeGraph nodes = explore(
        CarryingAutomaton::pass_only(grammar_, asked, membership_.matcher()), asked, labels);
    return coarsest_congruence(nodes, std::move(labels), meter_);
  }

  NodeGraph explore(CarryingAutomaton::Pass pass, const classes::Asked& asked,
                    IdVector<NodeId, NodeId>& labels) {
    CarryingAutomaton automaton(grammar_, membership_.lr0(), k_, std::move(pass),
                                membership_.strings(), meter_);
    while (automaton.expand_next() != none<CopyId>) meter_.spend(200);
    return nodes_of(grammar_, automaton, asked, labels, meter_);
  }

  void check_size(const Congruence& congruence) const {
    if (congruence.rule_count(grammar_) > most_cover_rules) {
      throw LimitExceeded(fmt::format("the cover would have more than {} rules", most_cover_rules));
    }
  }

  // Why the cover is not in the class, in the original's rules.
  std::optional<classes::Refutation> refute(const Congruence& congruence) {
    check_size(congruence);
    const Cover cover = congruence.cover(grammar_);
    auto refutation = classes::Membership(cover.grammar, meter_, suspects_).refute(target_, k_);
    if (!refutation) return std::nullopt;
    for (RuleId& rule : refutation->rules) {
      if (rule != accept_rule) rule = cover.markers[rule].front().rule;
    }
    return refutation;
  }

  static Congruence merged(Congruence congruence, std::span<const NodeId> nodes) {
    for (const NodeId node : nodes) congruence.merge(nodes.front(), node);
    return congruence;
  }

  // The nonterminals that have copies, those first whose merging would save the most rules.
  std::vector<SymbolId> by_saving(const Congruence& congruence) {
    std::vector<std::pair<std::size_t, SymbolId>> sizes;
    for (const SymbolId symbol : grammar_.nonterminals()) {
      const std::vector<NodeId> copies = congruence.copies_of(symbol);
      if (copies.size() < 2) continue;
      sizes.emplace_back(merged(congruence, copies).rule_count(grammar_), symbol);
      meter_.spend(sizes.back().first);
    }
    std::ranges::sort(sizes);
    std::vector<SymbolId> order(sizes.size());
    std::ranges::transform(sizes, order.begin(), [](const auto& pair) { return pair.second; });
    return order;
  }

  bool try_merging(std::span<const NodeId> nodes, Congruence& best) {
    Congruence trial = merged(best, nodes);
    const Cover cover = trial.cover(grammar_);
    meter_.spend(200 * cover.grammar.symbols().size());
    if (!classes::Membership(cover.grammar, meter_, suspects_).conflicts(target_, k_, 1).empty())
      return false;
    best = std::move(trial);
    return true;
  }

  // A merge that fails would fail after further merges too, so each is tried once.
  void merge_copies(SymbolId symbol, Congruence& best) {
    const std::vector<NodeId> copies = best.copies_of(symbol);
    if (copies.size() < 2 || try_merging(copies, best) || copies.size() == 2) return;
    for (std::size_t j = 1; j < copies.size(); ++j) {
      for (std::size_t i = 0; i < j && best.representative(copies[j]) == copies[j]; ++i) {
        if (best.representative(copies[i]) != copies[i]) continue;
        try_merging(std::array{copies[i], copies[j]}, best);
      }
    }
  }

  const Grammar& grammar_;
  Class target_;
  std::size_t k_;
  Meter meter_;
  classes::Membership membership_;
  TokenSet suspects_;
};

}  // namespace

void require_lr(classes::Membership& membership, std::size_t k) {
  if (auto refutation = membership.refute(Class::lr, k)) {
    throw Conflicting(fmt::format("it is not LR({}): {}", k, refutation->reason), refutation->rules,
                      "`takin check` tells whether more lookahead (-k) would do");
  }
}

Cover to_coloured(const Grammar& grammar, std::size_t k, const Effort& effort) {
  Meter meter(effort.budget(colouring_steps), fmt::format("the LR({})-coloured grammar", k));
  return CoverSearch(grammar, Class::slr, k, std::move(meter)).coloured();
}

Cover to_lr_cover(const Grammar& grammar, Class target, std::size_t k, const Effort& effort) {
  Meter meter(effort.budget(lr_cover_steps), fmt::format("the {} cover", name_of(target, k)));
  return CoverSearch(grammar, target, k, std::move(meter)).smallest();
}

}  // namespace takin::covers
