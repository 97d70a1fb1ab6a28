#include <fmt/core.h>

#include "cli/bison_flags.h"
#include "cli/commands.h"
#include "cli/guard.h"
#include "cli/output.h"
#include "support/budget.h"

namespace takin::cli {
namespace {

// Either %expect makes both counts exact. Without one, conflicts are only warned of.
void report_conflicts(const Semantics& semantics, lr::ConflictCounts counts,
                      Diagnostics& diagnostics) {
  const ExpectedConflicts& expected = semantics.expected;
  if (expected.reduce_reduce) {
    diagnostics.warn(Warning::other, expected.span, "%expect-rr applies only to GLR parsers");
  }
  const auto report = [&](Warning category, std::string_view kind, std::size_t found,
                          std::size_t promised) {
    if (!expected.shift_reduce && found > 0) {
      diagnostics.warn(category, {}, counted(found, fmt::format("{} conflict", kind)))
          .help("`takin check` explains them");
    } else if (found != promised) {
      diagnostics.error(expected.span,
                        fmt::format("{} conflicts: {} found, {} expected", kind, found, promised));
    }
  };
  report(Warning::conflicts_sr, "shift/reduce", counts.shift_reduce,
         expected.shift_reduce.value_or(0));
  report(Warning::conflicts_rr, "reduce/reduce", counts.reduce_reduce, 0);
}

plan::ParserPlan plan_as_bison(const GrammarFile& file, const Console& console) {
  const bool chooses = file.settings().has("lr.type") || !file.specification.partition.empty();
  const analysis::ParserTable parser =
      chooses ? choose_table(file, Effort().level)
              : analysis::build_table(file.specification, lr::Construction::lalr);
  Diagnostics diagnostics;
  report_conflicts(file.specification.semantics, lr::count_conflicts(parser.open_conflicts),
                   diagnostics);
  plan::ParserPlan plan = plan_parser(file, parser, diagnostics);
  print_or_stop(diagnostics, file.source, console);
  return plan;
}

}  // namespace

int bison(std::span<char*> arguments, bool as_yacc) {
  Console console;
  BisonFlags flags;
  const Status status = guarded(console, flags.grammar, [&] {
    flags = parse_bison_flags(arguments, as_yacc, console);
    std::cout << flags.reply;
    if (!flags.reply.empty()) return Status::yes;
    const auto notation =
        flags.grammar.ends_with(".bnf") ? syntax::Notation::bnf : syntax::Notation::bison;
    const GrammarFile file = load_grammar(flags.grammar, flags.overrides, console, notation);
    require_supported(file, console);
    write_parser(file, flags.grammar, plan_as_bison(file, console));
    return Status::yes;
  });
  return status == Status::yes ? 0 : 1;
}

}  // namespace takin::cli
