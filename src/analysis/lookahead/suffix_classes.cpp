#include "analysis/lookahead/suffix_classes.h"

#include "base/diagnostic.h"

namespace takin::lookahead {
namespace {

constexpr std::int64_t most_partition_steps = 50'000'000;

[[noreturn]] void refuse_partition() {
  throw LimitExceeded("the partition of the input needs too large an automaton");
}

// Returns whether the class is new or its example shorter.
bool offer_example(SuffixClasses::Examples& examples, ClassId id, Sentence example) {
  const auto [found, is_new] = examples.try_emplace(id);
  if (!is_new && found->second.size() <= example.size()) return false;
  found->second = std::move(example);
  return true;
}

}  // namespace

regular::Dfa partition_machine(const Specification& specification) {
  std::vector<regular::Regex> regexes;
  for (const PartitionBlock& block : specification.partition) regexes.push_back(block.regex);
  Budget budget(most_partition_steps);
  const std::optional<regular::Dfa> blocks =
      determinise(regexes, specification.grammar.input_alphabet(), budget);
  if (!blocks) refuse_partition();
  return minimise(*blocks).dfa;
}

SuffixClasses::SuffixClasses(const Grammar& grammar, regular::Dfa forward,
                             std::vector<regular::StateId> starts, const TokenSet& seen) {
  Budget budget(most_partition_steps);
  regular::State first_token{raw(undefined_token)};
  for (const SymbolId token : seen) {
    first_token.edges.push_back({raw(token), forward.add({raw(token)})});
  }
  starts.push_back(forward.add(std::move(first_token)));
  std::optional<regular::Labeller> labeller =
      reverse(forward, starts, grammar.input_alphabet(), raw(end_token), budget);
  if (!labeller || labeller->dfa.size() * grammar.symbols().size() > most_partition_steps / 20) {
    refuse_partition();
  }
  labeller_ = std::move(*labeller);

  yields_.resize(grammar.symbols().size(), IdVector<ClassId, Examples>(size()));
  for (const ClassId id : labeller_.dfa.ids()) {
    for (const regular::Edge& edge : labeller_.dfa[id].edges) {
      yields_[SymbolId{edge.letter}][id][edge.target] = {SymbolId{edge.letter}};
    }
    yields_[end_token][id][of_end] = {};
    yields_[error_token][id][id] = {error_token};
  }
  for (bool grew = true; std::exchange(grew, false);) {
    for (const RuleId rule : grammar.rules()) {
      for (const ClassId id : labeller_.dfa.ids()) {
        for (auto& [before, yield] : examples_across(grammar[rule].rhs, {{id, {}}})) {
          budget.spend(10 + yield.size());
          if (offer_example(yields_[grammar[rule].lhs][id], before, std::move(yield))) grew = true;
        }
        if (budget.is_spent()) refuse_partition();
      }
    }
  }
}

ClassSet SuffixClasses::across(std::span<const SymbolId> symbols, ClassSet after) const {
  for (auto symbol = symbols.rbegin(); symbol != symbols.rend(); ++symbol) {
    ClassSet before(size());
    for (const ClassId id : after) {
      for (const auto& yield : yields_[*symbol][id]) before.insert(yield.first);
    }
    after = std::move(before);
  }
  return after;
}

SuffixClasses::Examples SuffixClasses::examples_across(std::span<const SymbolId> symbols,
                                                       Examples after) const {
  for (auto symbol = symbols.rbegin(); symbol != symbols.rend(); ++symbol) {
    Examples before;
    for (const auto& [id, rest] : after) {
      for (auto [earlier, example] : yields_[*symbol][id]) {
        example.insert(example.end(), rest.begin(), rest.end());
        offer_example(before, earlier, std::move(example));
      }
    }
    after = std::move(before);
  }
  return after;
}

}  // namespace takin::lookahead
