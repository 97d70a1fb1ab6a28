// Which phrases of a nonterminal must be told apart, and where.
//
// A *site* is a nonterminal in a state of the LR(0) automaton. A phrase there has a context: the
// bans in force before it, and what the input after it does to bans. Two effects are in one *block*
// of the site's partition if they fit the same contexts, and an effect that fits none is in no
// block. That is the Myhill-Nerode congruence, so the blocks of a rule's symbols determine that of
// its left side. Most sites have one block for everything.
//
// Sites with the same partition, whose rules lead to such sites again, are merged, as the states of
// a Moore machine are. The sites are those of Bermudez and Logothetis's construction of LALR(1).
#pragma once

#include "base/regular/dfa.h"
#include "front/restrictions/effects.h"

namespace takin::front {

using SiteId = regular::StateId;

constexpr SiteId accept_site = regular::start_state;

struct Partition {
  static constexpr std::uint32_t no_block = UINT32_MAX;

  SymbolId symbol;
  std::map<EffectId, std::uint32_t> blocks = {};
  std::vector<EffectId> samples = {};  // An effect of each block.

  [[nodiscard]] std::uint32_t block_of(EffectId effect) const {
    const auto found = blocks.find(effect);
    return found == blocks.end() ? no_block : found->second;
  }
};

struct Sites {
  // An edge goes by an item to the site of the nonterminal after its dot. The output is a
  // partition.
  regular::Dfa graph;
  std::vector<Partition> partitions;
  // The effect of the restrictions at an item's dot, and of the token after it, if it is one.
  IdVector<ItemId, EffectId> fixed_effects;

  [[nodiscard]] const Partition& partition(SiteId site) const {
    return partitions[graph[site].output];
  }
};

// Requires a grammar without useless symbols. Nothing if the budget runs out.
[[nodiscard]] std::optional<Sites> find_sites(const Specification& specification, Effects& effects,
                                              Budget& budget);

}  // namespace takin::front
