#include "library/planning.h"

#include <fmt/core.h>

#include "grammar/as_written.h"
#include "tables/make_plan.h"

namespace takin::library {
namespace {

tables::DefaultReductions default_reductions(const Settings& settings) {
  using Choice = Settings::DefaultReduction;
  const bool is_canonical = settings.lr_type.value == Settings::LrType::canonical_lr;
  const Choice choice =
      settings.default_reduction.value_or(is_canonical ? Choice::accepting : Choice::most);
  if (choice == Choice::most) return tables::DefaultReductions::most;
  return choice == Choice::consistent ? tables::DefaultReductions::consistent
                                      : tables::DefaultReductions::accepting;
}

}  // namespace

analysis::ParserTable bisons_table(const GrammarFile& file) {
  return analysis::build_table(
      file.specification,
      analysis::requested_construction(file.settings()).value_or(lr::Construction::lalr));
}

tables::ParserPlan plan_parser(const GrammarFile& file, const analysis::ParserTable& parser,
                               Diagnostics& diagnostics) {
  const Grammar& grammar = file.grammar();
  // With unrestricted rules, a default reduction could turn a rejection into a loop.
  tables::ParserPlan plan =
      grammar.is_context_free()
          ? make_plan(
                grammar, parser.table, default_reductions(file.settings()),
                parser.forks ? tables::OpenConflicts::fork : tables::OpenConflicts::yaccs_defaults)
          : make_plan(grammar, parser.table, tables::DefaultReductions::accepting);
  if (const auto& scan = file.settings().scan;
      scan.value == Settings::Scan::reverse && grammar.is_context_free()) {
    if (plan.deciders.is_finite()) {
      add_prescan(grammar, plan.deciders);
    } else if (!plan.deciders.mirror) {
      diagnostics.warn(Warning::other, scan.span(),
                       "scanning forward: this lookahead counts brackets, which a reverse scan's "
                       "finite machine cannot");
    }
  }
  if (!file.specification.partition.empty() && analysis::requested_construction(file.settings())) {
    diagnostics.warn(Warning::other, file.specification.partition.front().span,
                     "%partition has no effect unless lr.type is auto");
  }
  for (const RuleId rule : tables::unreduced_rules(grammar, plan)) {
    diagnostics.warn(Warning::other, grammar[rule].span,
                     fmt::format("rule useless in parser{}: {}",
                                 grammar.is_context_free() ? " due to conflicts" : "",
                                 show_as_written(file.specification, file.source, rule)));
  }
  if (!file.settings().start.is_given())
    lr::warn_of_useless_precedence(grammar, parser.precedence_use, diagnostics);
  return plan;
}

}  // namespace takin::library
