// Where a chain of reductions by unit rules ends, for whoever need not see each.
//
// In a grammar as specified, a name climbs through twenty such rules before it is an expression.
// Each only replaces the top state, and a text has few different chains, so their ends are cached.
#pragma once

#include "runtime/tables.h"

namespace takin::runtime::detail {

class UnitChains {
public:
  struct End {
    std::uint32_t state;
    std::uint32_t reductions;
  };

  // The tables must be context-free.
  explicit UnitChains(const Tables& tables) : tables_(tables) {}

  // After a goto on `lhs` from the state `below`, with this lookahead.
  End climb(std::uint32_t below, std::uint32_t lhs, std::uint32_t token) {
    End end{tables_.go(below, lhs), 0};
    if (!is_unit(tables_.action(end.state, token))) return end;
    if (cache_.empty()) cache_.resize(std::size_t{1} << cache_bits);
    Entry& entry = cache_[(below * 0x9e3779b1U + lhs * 0x85ebca6bU + token * 0xc2b2ae35U) >>
                          (32 - cache_bits)];
    if (entry.below == below && entry.lhs == lhs && entry.token == token) return entry.end;
    for (Action action;
         end.reductions < longest && is_unit(action = tables_.action(end.state, token));
         ++end.reductions)
      end.state = tables_.go(below, tables_.rules[action.operand()].lhs);
    entry = {below, lhs, token, end};
    return end;
  }

private:
  static constexpr int cache_bits = 10;
  static constexpr std::uint32_t longest = 32;  // That of a cyclic grammar has no end.

  struct Entry {
    std::uint32_t below = nothing;
    std::uint32_t lhs = nothing;
    std::uint32_t token = nothing;
    End end = {};
  };

  [[nodiscard]] bool is_unit(Action action) const {
    return action.verb() == Action::reduce && tables_.rules[action.operand()].length == 1;
  }

  const Tables& tables_;
  std::vector<Entry> cache_;
};

}  // namespace takin::runtime::detail
