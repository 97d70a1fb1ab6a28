#include "analysis/unrestricted_findings.h"

namespace takin::analysis {
namespace {

using unrestricted::Method;

Method requested_method(const Settings& settings) {
  const auto construction = requested_construction(settings).value_or(lr::Construction::lalr);
  if (construction == lr::Construction::slr) return Method::slr;
  if (construction == lr::Construction::lalr) return Method::lalr;
  throw LimitExceeded("lr.type " + settings.lr_type.written() +
                      " applies only to context-free grammars; slr and lalr apply to this one");
}

unrestricted::Bounds bounds_for(const Specification& specification, const Effort& effort) {
  const bool keeps = specification.semantics.settings.keep_dead_ends.value;
  return find_bounds(specification.grammar,
                     keeps ? unrestricted::DeadEnds::keep : unrestricted::DeadEnds::omit, effort);
}

std::pair<lr::StateId, SymbolId> place_of(const lr::Cell& cell) {
  return {cell.state, cell.token};
}

ParserTable parser_from(const Specification& specification, const unrestricted::Bounds& bounds) {
  const Method method = requested_method(specification.semantics.settings);
  lr::Table table = make_table(specification.grammar, bounds.collection, bounds.upper, method);
  ParserTable parser{{std::move(table.automaton)},
                     method == Method::slr ? lr::Construction::slr : lr::Construction::lalr,
                     std::move(table.precedence_use),
                     {}};
  recount_conflicts(specification.semantics, parser);
  if (parser.open_conflicts.empty()) return parser;
  const lr::Table least =
      make_table(specification.grammar, bounds.collection, bounds.lower, method);
  std::ranges::set_difference(parser.open_conflicts, least.conflicts,
                              std::back_inserter(parser.possible_conflicts), {}, place_of,
                              place_of);
  parser.effort_may_help = !bounds.is_final;
  return parser;
}

}  // namespace

ParserTable choose_unrestricted_table(const Specification& specification, const Effort& effort) {
  return parser_from(specification, bounds_for(specification, effort));
}

UnrestrictedFindings analyse_unrestricted(const Specification& specification,
                                          const Effort& effort) {
  constexpr std::int64_t witness_steps = 20'000'000;
  const Grammar& grammar = specification.grammar;
  unrestricted::Bounds bounds = bounds_for(specification, effort);
  ParserTable parser = parser_from(specification, bounds);
  UnrestrictedFindings found{.bounds = std::move(bounds), .parser = std::move(parser)};
  found.is_exact = found.bounds.is_exact();

  const auto conflicts_of = [&](const unrestricted::ItemSets& sets, Method method) {
    return make_table(grammar, found.bounds.collection, sets, method).conflicts;
  };
  const auto decide = [&](Method method) -> std::optional<bool> {
    if (conflicts_of(found.bounds.upper, method).empty()) return true;
    if (!conflicts_of(found.bounds.lower, method).empty()) return false;
    return std::nullopt;
  };
  found.is_slr = decide(Method::slr);
  found.is_lalr = decide(Method::lalr);
  found.lalr_counts = lr::count_conflicts(conflicts_of(found.bounds.upper, Method::lalr));

  const std::vector<lr::Cell>& open = found.parser.open_conflicts;
  auto witnesses = unrestricted::find_witnesses(
      grammar, found.parser.table.automaton, open,
      effort.budget(effort.level > 0 && found.is_lalr != true ? witness_steps : -1));
  for (std::size_t i = 0; i < open.size(); ++i) {
    const bool is_certain =
        witnesses[i] || !std::ranges::binary_search(found.parser.possible_conflicts,
                                                    place_of(open[i]), {}, place_of);
    if (witnesses[i]) {
      found.verdict = Verdict::ambiguous;
      found.is_slr = found.is_lalr = false;
    }
    found.conflicts.push_back({open[i], is_certain, std::move(witnesses[i])});
  }
  if (open.empty()) {
    found.verdict = Verdict::deterministic;
    found.method = found.is_slr == true ? "unrestricted SLR(1)" : "unrestricted LALR(1)";
  }
  return found;
}

}  // namespace takin::analysis
