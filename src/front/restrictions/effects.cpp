#include "front/restrictions/effects.h"

namespace takin::front {

Effects::Effects(const Specification& specification, Budget& budget)
    : budget_(budget), same_line_(specification.semantics.lexicon.layout.same_line) {
  number({});
  number({Sentence()});
  std::vector<BanId> declared;
  for (const Restriction& restriction : specification.semantics.restrictions) {
    declared.push_back(number(restriction.sequences));
  }
  const std::vector<Reading> readings = list_readings(specification);
  std::vector<std::vector<BanId>> moves(readings.size());
  for (BanId ban{0}; raw(ban) < bans_.size(); ban = next(ban)) {
    if (budget_.is_spent()) return;
    for (std::size_t i = 0; i < readings.size(); ++i) moves[i].push_back(after(ban, readings[i]));
  }
  const std::vector unchanged(bans_.ids().begin(), bans_.ids().end());
  intern(unchanged, {});
  for (const BanId ban : declared) of_restrictions_.add(intern(unchanged, {ban}));
  for (std::size_t i = 0; i < readings.size(); ++i)
    of_readings_[readings[i]] = intern(moves[i], {});
}

// The first stands for all the tokens that no restriction names.
std::vector<Effects::Reading> Effects::list_readings(const Specification& specification) const {
  const Grammar& grammar = specification.grammar;
  TokenSet named = grammar.no_tokens();
  if (same_line_ != none<SymbolId>) named.insert(same_line_);
  for (const Restriction& restriction : specification.semantics.restrictions) {
    for (const Sentence& sequence : restriction.sequences) {
      for (const SymbolId token : sequence) named.insert(token);
    }
  }
  std::vector<Reading> readings{{none<SymbolId>, none<SymbolId>}};
  for (const SymbolId token : grammar.tokens()) {
    const SymbolId name = grammar[token].soft_as;
    if (named.contains(token)) readings.emplace_back(token, token);
    if (name != none<SymbolId> && named.contains(name)) readings.emplace_back(token, name);
  }
  return readings;
}

Effects::BanId Effects::number(Ban ban) {
  sort_unique(ban);
  if (!ban.empty() && ban.front().empty()) ban.resize(1);
  const auto [known, is_new] = ban_numbers_.try_emplace(std::move(ban), id_at<BanId>(bans_.size()));
  if (is_new) bans_.add(&known->first);
  return known->second;
}

// %same-line has no text, so a sequence that does not ask for it passes over it.
Effects::BanId Effects::after(BanId ban, Reading reading) {
  constexpr std::size_t cost_of_sequence = 8;
  if (ban == broken) return broken;
  Ban rest;
  for (const Sentence& sequence : *bans_[ban]) {
    if (sequence[0] == reading.first || sequence[0] == reading.second) {
      rest.emplace_back(sequence.begin() + 1, sequence.end());
    } else if (same_line_ != none<SymbolId> && reading.first == same_line_) {
      rest.push_back(sequence);
    }
  }
  for (const Sentence& sequence : rest) budget_.spend(cost_of_sequence + sequence.size());
  budget_.spend(bans_[ban]->size() + 1);
  return number(std::move(rest));
}

EffectId Effects::intern(std::span<const BanId> outcomes, std::vector<BanId> in_force) {
  std::erase(in_force, lifted);
  sort_unique(in_force);
  if (!in_force.empty() && in_force.front() == broken) return none<EffectId>;
  in_force.insert(in_force.begin(), outcomes.begin(), outcomes.end());
  budget_.spend(in_force.size());
  return effects_.intern(in_force).id;
}

EffectId Effects::of_token(SymbolId token, SymbolId read_as) const {
  for (const Reading& reading : {Reading(token, read_as), Reading(token, token)}) {
    if (const auto found = of_readings_.find(reading); found != of_readings_.end())
      return found->second;
  }
  return of_readings_.at({none<SymbolId>, none<SymbolId>});
}

EffectId Effects::then(EffectId first, EffectId second) {
  constexpr std::size_t cost_of_product = 20;
  budget_.spend(1);
  if (first == no_effect || second == none<EffectId>) return second;
  if (second == no_effect || first == none<EffectId>) return first;
  // Each pair has its own key, and both halves reach the low bits, which pick the bucket.
  const std::uint64_t key = raw(first) + (std::uint64_t{raw(second)} * 0x1'0000'9e37);
  if (const auto known = products_.find(key); known != products_.end()) return known->second;
  budget_.spend(cost_of_product);
  const auto through_second = [&](std::span<const BanId> bans) {
    std::vector<BanId> results;
    results.reserve(bans.size());
    for (const BanId ban : bans) results.push_back(outcomes(second)[raw(ban)]);
    return results;
  };
  std::vector<BanId> left = through_second(in_force(first));
  left.insert(left.end(), in_force(second).begin(), in_force(second).end());
  return products_[key] = intern(through_second(outcomes(first)), std::move(left));
}

EffectId Effects::seen_from_after(EffectId effect) {
  return intern(outcomes(no_effect), {in_force(effect).begin(), in_force(effect).end()});
}

EffectId Effects::seen_from_before(EffectId effect) {
  std::vector<BanId> verdicts;
  for (const BanId ban : outcomes(effect)) verdicts.push_back(ban == broken ? broken : lifted);
  return intern(verdicts, {});
}

}  // namespace takin::front
