// The order of `parse.ambiguity first`: of two leftmost derivations, the one that takes the earlier
// alternative at the first choice where they differ, and goes on at `?`, `*` and `+`.
//
// The choices are those of the grammar as written. An alternative with EBNF stands for several
// rules, numbered in the order of its choices. A choice comes only after the symbols before it, so
// two such rules are compared child by child, and their numbers count once their places part.
//
// No derivation is a prefix of another, so the first children that differ decide, and a comparison
// is one walk down the forest.
#pragma once

#include <map>
#include <optional>

#include "runtime/forest.h"
#include "runtime/stack_notes.h"

namespace takin::runtime::detail {

class DerivationOrder {
public:
  DerivationOrder(const Tables& tables, Forest& forest, const StackNotes& notes)
      : tables_(tables), forest_(forest), notes_(notes) {}

  // Call when the forest is reset.
  void forget() {
    ranks_.clear();
    ranked_.clear();
    spare_ = nothing;
  }

  // Of two ways to make one part. The ways of all their own parts must be settled.
  bool precedes(std::uint32_t part, Forest::Way one, Forest::Way other) {
    const std::uint32_t rule = forest_.parts[part].rule;
    const bool splits_list = rule != nothing && tables_.preferences[rule].continues_list != 0 &&
                             tables_.state_symbols[forest_.parts[one.first].state] ==
                                 tables_.preferences[rule].nonterminal;
    if (!splits_list) return precedes({one.first, other.first});
    // The shorter of the lists so far goes on too, so the last rounds have to count.
    forest_.parts[part].way = one;
    if (spare_ == nothing) spare_ = forest_.add({nothing, rule});
    forest_.parts[spare_] = {nothing, rule, {}, other};
    Pair pair{part, spare_};
    const std::optional<bool> answer = descend(pair);
    return answer ? *answer : precedes(pair);
  }

  // For a nonterminal that will be compared often: two that have ranks need no walk.
  void rank(std::uint32_t symbol) {
    constexpr std::size_t most_ranked = 4096;  // Each insertion renumbers them.
    if (rank_of(symbol) != nothing) return;
    std::vector<std::uint32_t>& peers =
        ranked_[{forest_.parts[symbol].below, forest_.parts[symbol].state}];
    if (peers.size() == most_ranked) return;
    auto at = std::partition_point(peers.begin(), peers.end(), [&](std::uint32_t peer) {
      return precedes({peer, symbol});
    });
    ranks_.resize(forest_.parts.size(), nothing);
    for (at = peers.insert(at, symbol); at != peers.end(); ++at)
      ranks_[*at] = static_cast<std::uint32_t>(at - peers.begin());
  }

  std::uint64_t work = 0;

private:
  struct Pair {
    std::uint32_t one;
    std::uint32_t other;
  };
  // Among the ranked symbols of one nonterminal that lie on one stack.
  [[nodiscard]] std::uint32_t rank_of(std::uint32_t part) const {
    return part < ranks_.size() ? ranks_[part] : nothing;
  }

  // Both are symbols, or whole right sides, of one nonterminal and from one place.
  bool precedes(Pair pair) {
    while (true) {
      if (rank_of(pair.one) != nothing && rank_of(pair.other) != nothing)
        return rank_of(pair.one) < rank_of(pair.other);
      ++work;
      if (const std::optional<bool> answer = descend(pair)) return *answer;
    }
  }

  // A symbol's right side, or the same if it is one. Nothing for a token. Of a symbol that was on
  // the stack before, it is made from the notes, and has only the first child.
  std::uint32_t right_side(std::uint32_t index) {
    const Forest::Part part = forest_.parts[index];
    if (part.rule != nothing) return index;
    if (part.way.first != nothing || !part.is_done) return part.way.first;
    const std::uint32_t rule = notes_.rule_at(part.spine);
    if (rule == nothing) return nothing;
    Forest::Part side{nothing, rule};
    if (tables_.rules[rule].length > 0)
      side.way.first = forest_.add_done({}, nothing, part.spine - 1, nothing);
    const std::uint32_t made = forest_.add(side);
    return forest_.parts[index].way.first = made;
  }

  [[nodiscard]] const Tables::Preference& preference(std::uint32_t side) const {
    return tables_.preferences[forest_.parts[side].rule];
  }

  // Answers, or else replaces the pair by the first children that differ.
  std::optional<bool> descend(Pair& pair) {
    Pair sides{right_side(pair.one), right_side(pair.other)};
    if (preference(sides.one).continues_list != 0 || preference(sides.other).continues_list != 0) {
      if (const std::optional<bool> answer = go_to_first_round_that_differs(sides)) return answer;
    }
    const std::uint32_t one_rule = forest_.parts[sides.one].rule;
    const std::uint32_t other_rule = forest_.parts[sides.other].rule;
    if (preference(sides.one).alternative != preference(sides.other).alternative)
      return one_rule < other_rule;
    for (std::uint32_t i = 0; sides.one != nothing && sides.other != nothing; ++i) {
      const Forest::Way one = forest_.parts[sides.one].way;
      const Forest::Way other = forest_.parts[sides.other].way;
      if (one.first == nothing || other.first == nothing ||
          place(one_rule, i) != place(other_rule, i))
        break;
      if (one.first != other.first) {
        if (!are_of_one_nonterminal(one.first, other.first)) break;
        pair = {one.first, other.first};
        return std::nullopt;
      }
      sides = {one.rest, other.rest};
    }
    return one_rule < other_rule;
  }

  [[nodiscard]] std::uint32_t place(std::uint32_t rule, std::uint32_t index) const {
    return tables_.numbers[tables_.rules[rule].places + index];
  }

  bool are_of_one_nonterminal(std::uint32_t one, std::uint32_t other) {
    const Pair sides{right_side(one), right_side(other)};
    return sides.one != nothing && sides.other != nothing &&
           preference(sides.one).nonterminal == preference(sides.other).nonterminal;
  }

  // A repetition is left-recursive, so its first round lies deepest. This goes down no further than
  // twice what it takes to meet a round that both have. If one only goes on, that one is first.
  std::optional<bool> go_to_first_round_that_differs(Pair& sides) {
    ones_.assign(1, sides.one);
    others_.assign(1, sides.other);
    for (std::size_t count = 2;; count *= 2) {
      list_rounds(ones_, count);
      list_rounds(others_, count);
      work += count;
      if (cut_at_last_of(ones_, others_) || cut_at_last_of(others_, ones_)) break;
      if (ones_.size() < count && others_.size() < count) break;
    }
    while (!ones_.empty() && !others_.empty() && ones_.back() == others_.back()) {
      ones_.pop_back();
      others_.pop_back();
    }
    if (ones_.empty() || others_.empty()) return !ones_.empty();
    sides = {ones_.back(), others_.back()};
    return std::nullopt;
  }

  void list_rounds(std::vector<std::uint32_t>& rounds, std::size_t count) {
    while (rounds.size() < count && preference(rounds.back()).continues_list != 0) {
      rounds.push_back(right_side(forest_.parts[rounds.back()].way.first));
    }
  }

  static bool cut_at_last_of(const std::vector<std::uint32_t>& rounds,
                             std::vector<std::uint32_t>& longer) {
    const auto shared = std::find(longer.begin(), longer.end(), rounds.back());
    if (shared == longer.end()) return false;
    longer.erase(shared + 1, longer.end());
    return true;
  }

  const Tables& tables_;
  Forest& forest_;
  const StackNotes& notes_;
  std::vector<std::uint32_t> ranks_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::vector<std::uint32_t>> ranked_;
  std::uint32_t spare_ = nothing;  // A part to hold a way in while it is compared.
  std::vector<std::uint32_t> ones_;
  std::vector<std::uint32_t> others_;
};

}  // namespace takin::runtime::detail
