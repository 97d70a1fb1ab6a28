// Canonical derivations: each step starts at or left of the last symbol that the one before made.
// They are to an unrestricted grammar what rightmost derivations are to a context-free one.
#pragma once

#include <optional>

#include "analysis/lr/conflicts.h"
#include "base/budget.h"
#include "base/random.h"

namespace takin::unrestricted {

struct Step {
  std::uint32_t position;  // Of the rule's first symbol in the sentential form, from 0.
  RuleId rule;

  bool operator==(const Step&) const = default;
};

// In the order of reduction, the reverse of the derivation's.
using Derivation = std::vector<Step>;

struct Witness {
  Sentence sentence;
  std::array<Derivation, 2> derivations;
};

// For each of the table's `conflicts`, a sentence with two derivations that the table allows and
// that part there, if the search, shortest first, finds one.
[[nodiscard]] std::vector<std::optional<Witness>> find_witnesses(
    const Grammar& grammar, const lr::Automaton& table, std::span<const lr::Cell> conflicts,
    Budget budget);

// Random sentences. Most derivations of such a grammar get stuck, so this backtracks.
class Sampler {
public:
  // Throws LimitExceeded if it finds no sentence at all.
  Sampler(const Grammar& grammar, std::uint64_t seed, const Effort& effort);

  // A sentence at most about `allowance` tokens longer than the first that the search finds.
  [[nodiscard]] Sentence sample(std::size_t allowance);

private:
  [[nodiscard]] std::optional<Sentence> attempt(std::size_t room, bool goes_leftwards);

  const Grammar* grammar_;
  Random random_;
  Sentence first_found_;
  std::size_t first_room_ = 0;    // The longest sentential form that it needs.
  std::size_t reach_ = SIZE_MAX;  // The largest allowance that is worth a try.
};

}  // namespace takin::unrestricted
