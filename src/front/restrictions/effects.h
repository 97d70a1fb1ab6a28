// All that restrictions can tell about a phrase.
//
// A *ban* is a set of token sequences with which the rest of the input must not start. A token
// breaks it, lifts it, or leaves a shorter ban. The *effect* of a phrase says which of these it
// does to each ban, and which bans that arise inside it are still in force at its end:
//
//     ban {"let" '['}      `x` lifts it      `let` leaves {'['}      `let [ 0 ]` breaks it
//
// The effect of a sequence follows from those of its parts, and there are finitely many: they are
// the transition monoid of the bans' automaton, extended by what a phrase leaves in force.
#pragma once

#include <tsl/robin_map.h>

#include <map>

#include "base/budget.h"
#include "base/interner.h"
#include "grammar/specification.h"

namespace takin::front {

// None is the effect of a phrase that breaks one of its own restrictions.
enum class EffectId : std::uint32_t {};

constexpr EffectId no_effect{0};  // That of the empty phrase.

class Effects {
public:
  // Once the budget is spent, the answers mean nothing.
  Effects(const Specification& specification, Budget& budget);

  // A token that is `read_as` another is both to a restriction.
  [[nodiscard]] EffectId of_token(SymbolId token, SymbolId read_as) const;
  [[nodiscard]] EffectId of_restriction(RestrictionId restriction) const {
    return of_restrictions_[restriction];
  }
  [[nodiscard]] EffectId then(EffectId first, EffectId second);

  // As much of an effect as can matter to what comes after it, or before it.
  [[nodiscard]] EffectId seen_from_after(EffectId effect);
  [[nodiscard]] EffectId seen_from_before(EffectId effect);

private:
  enum class BanId : std::uint32_t {};
  using Ban = std::vector<Sentence>;  // Sorted.
  using Reading = std::pair<SymbolId, SymbolId>;

  static constexpr BanId lifted{0};
  static constexpr BanId broken{1};

  [[nodiscard]] std::vector<Reading> list_readings(const Specification& specification) const;
  BanId number(Ban ban);
  BanId after(BanId ban, Reading reading);
  EffectId intern(std::span<const BanId> outcomes, std::vector<BanId> in_force);
  [[nodiscard]] std::span<const BanId> outcomes(EffectId effect) const {
    return effects_[effect].first(bans_.size());
  }
  [[nodiscard]] std::span<const BanId> in_force(EffectId effect) const {
    return effects_[effect].subspan(bans_.size());
  }

  Budget& budget_;
  SymbolId same_line_;
  std::map<Ban, BanId> ban_numbers_;
  IdVector<BanId, const Ban*> bans_;
  Interner<EffectId, BanId> effects_;  // The outcome for each ban, and then the bans in force.
  std::map<Reading, EffectId> of_readings_;
  IdVector<RestrictionId, EffectId> of_restrictions_;
  tsl::robin_map<std::uint64_t, EffectId> products_;
};

}  // namespace takin::front
