#include "backend/bison/lr/skipped_rules.h"

#include <map>

#include "backend/bison/shared/reductions.h"
#include "backend/code/c_text.h"
#include "base/interner.h"
#include "tables/displacement.h"

namespace takin::backend {
namespace {

using tables::SparseRowId;
using tables::StateId;

// From each symbol that `top` derives by these unit rules, the number of reductions up to `top`.
// A rule that would give a symbol a second number is taken out, so that two symbols tell it.
std::map<SymbolId, std::uint32_t> heights_below(const Grammar& grammar, SymbolId top,
                                                IdSet<RuleId>& units) {
  std::map<SymbolId, std::uint32_t> heights{{top, 0}};
  std::vector<SymbolId> found{top};
  for (std::size_t i = 0; i < found.size(); ++i) {
    const std::uint32_t height = heights[found[i]] + 1;
    for (const RuleId rule : grammar.rules_of(found[i])) {
      if (!units.contains(rule)) continue;
      const auto [known, is_new] = heights.emplace(grammar[rule].rhs[0], height);
      if (is_new) found.push_back(known->first);
      if (known->second != height) units.erase(rule);
    }
  }
  return heights;
}

// In these cases, counting the skipped rules would not be enough.
bool locations_need_every_rule(const Job& job, const tables::ParserPlan& plan) {
  // The counts take time and room that grow with the square of a chain's length.
  constexpr std::size_t most_nonterminals = 4'000;
  const Features& features = job.features;
  // After an error from the lexer, `error` starts where the last reduction did in Bison's classes.
  const bool recalls_last_rule = features.is_class && job.grammar.is_written(error_token);
  return recalls_last_rule || features.checks_lookahead || features.observable.rule_and_token ||
         features.mentions("yyerror_range") || plan.deciders.has_forks() ||
         job.grammar.symbols().size() - job.grammar.tokens().size() > most_nonterminals;
}

// Two readings of a phrase that skip different rules may first meet in the phrase around it. They
// are a tie there as well, unless that merges.
void keep_preferred_rules(const Job& job, IdSet<RuleId>& skipped) {
  if (job.features.has_mergers) skipped.clear();
  for (const RuleId rule : job.grammar.rules()) {
    if (job.semantics.rules[rule].preference.level == 0) continue;
    for (const RuleId rival : job.grammar.rules_of(job.grammar[rule].lhs)) skipped.erase(rival);
  }
}

// The rows of yyskipped.
class SkipCounter {
public:
  SkipCounter(const Grammar& grammar, IdSet<RuleId> skipped, const tables::ParserPlan& whole)
      : grammar_(grammar), skipped_(std::move(skipped)), whole_(whole) {}

  // By the symbol that was shifted or reduced to.
  SparseRowId on_entering(StateId state) {
    const SymbolId symbol = symbol_of(state);
    const auto [known, is_new] = entering_.try_emplace(symbol);
    if (!is_new) return known->second;
    std::vector<tables::Slot> row;
    for (const auto& [below, height] : heights(symbol)) row.push_back({raw(below), height});
    return known->second = rows_.intern(row).id;
  }

  // By the lookahead token, on which the first of the members that has an entry acts.
  SparseRowId on_reading(std::span<const StateId> members) {
    std::vector<std::pair<tables::RowId, std::uint32_t>> steps;
    for (const StateId member : members)
      steps.emplace_back(whole_.states[member].row,
                         heights(symbol_of(member)).at(symbol_of(members[0])));
    steps.back().first = none<tables::RowId>;  // The last takes all that is left.
    const auto [known, is_new] = reading_.try_emplace(steps);
    if (!is_new) return known->second;
    std::vector<tables::Slot> row;
    for (const SymbolId token : grammar_.tokens()) row.push_back({raw(token), steps.back().second});
    for (auto step = steps.rbegin() + 1; step != steps.rend(); ++step) {
      for (const tables::Entry& entry : whole_.rows[step->first])
        row[raw(entry.token)].value = step->second;
    }
    return known->second = rows_.intern(row).id;
  }

  tables::DisplacedTable pack() && {
    return displace(std::move(rows_).take_rows(),
                    static_cast<std::uint32_t>(grammar_.symbols().size()));
  }

private:
  [[nodiscard]] SymbolId symbol_of(StateId state) const {
    return whole_.states[state].symbol == none<SymbolId> ? end_token : whole_.states[state].symbol;
  }

  const std::map<SymbolId, std::uint32_t>& heights(SymbolId top) {
    auto& known = heights_[top];
    if (known.empty()) known = heights_below(grammar_, top, skipped_);
    return known;
  }

  const Grammar& grammar_;
  IdSet<RuleId> skipped_;
  const tables::ParserPlan& whole_;
  Interner<SparseRowId, tables::Slot> rows_;
  std::map<SymbolId, std::map<SymbolId, std::uint32_t>> heights_;
  std::map<SymbolId, SparseRowId> entering_;
  std::map<std::vector<std::pair<tables::RowId, std::uint32_t>>, SparseRowId> reading_;
};

}  // namespace

IdSet<RuleId> skippable_rules(const Job& job, const tables::ParserPlan& plan) {
  IdSet<RuleId> skipped = silent_unit_rules(job);
  if (plan.deciders.has_forks()) keep_preferred_rules(job, skipped);
  if (!job.features.has_locations) return skipped;
  if (locations_need_every_rule(job, plan)) skipped.clear();
  // Taking out a rule only takes away ways up, so one pass leaves no two of different lengths.
  for (const SymbolId symbol : job.grammar.symbols()) heights_below(job.grammar, symbol, skipped);
  return skipped;
}

void fill_skipped_rules(const Job& job, const IdSet<RuleId>& skipped,
                        const tables::ParserPlan& whole, const tables::CollapsedPlan& collapsed,
                        const IdVector<StateId, std::uint32_t>& numbers, Holes& holes) {
  const bool skips_located_rules = job.features.has_locations && !skipped.empty();
  holes.flag("skips_located_rules", skips_located_rules);
  if (!skips_located_rules) return;
  SkipCounter counter(job.grammar, skipped, whole);
  std::map<std::uint32_t, std::pair<SparseRowId, SparseRowId>> rows;
  for (const StateId state : collapsed.plan.states.ids()) {
    const std::span<const StateId> members = collapsed.members[state];
    rows[numbers[state]] = {counter.on_entering(members[0]), counter.on_reading(members)};
  }
  const tables::DisplacedTable table = std::move(counter).pack();
  std::vector<std::uint32_t> bases(2 * (rows.rbegin()->first + std::size_t{1}));
  for (const auto& [number, own] : rows) {
    bases[2 * std::size_t{number}] = table.bases[own.first];
    bases[2 * std::size_t{number} + 1] = table.bases[own.second];
  }
  std::vector<std::uint32_t> counts;
  for (const tables::Slot& slot : table.slots) counts.push_back(slot.value);
  fill_array(holes, "skipped_rows", bases, 2);
  fill_array(holes, "skipped", counts);
}

}  // namespace takin::backend
