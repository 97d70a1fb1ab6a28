#include "apps/cli/bison_flags.h"
#include "apps/cli/commands.h"
#include "apps/cli/expectations.h"
#include "apps/cli/guard.h"
#include "apps/cli/reports.h"
#include "apps/cli/skeletons.h"
#include "base/memory.h"
#include "front/lowering/variables.h"

namespace takin::cli {
namespace {

GrammarFile load_as_bison(const CommonOptions& common) {
  const auto notation =
      common.grammar.ends_with(".bnf") ? front::Notation::bnf : front::Notation::bison;
  GrammarFile file = load_grammar(common.grammar, common.overrides, common.console, notation);
  // These two flags beat their directives. For the names of files and prefixes it is the reverse.
  for (const Definition& flag : common.overrides) {
    if (flag.name == "%language" || flag.name == "%skeleton") {
      front::set_option(flag, file.specification.semantics.settings);
    }
  }
  Settings& settings = file.specification.semantics.settings;
  settings.posix = settings.yacc.value && std::getenv("POSIXLY_CORRECT") != nullptr;
  return file;
}

analysis::ParserTable table_as_bison(const GrammarFile& file, int effort,
                                     Diagnostics& diagnostics) {
  const bool is_glr = file.settings().glr.value;
  const bool chooses = !file.grammar().is_context_free() || file.settings().lr_type.is_given() ||
                       !file.specification.partition.empty();
  analysis::ParserTable parser = chooses && (!is_glr || !file.grammar().is_context_free())
                                     ? choose_table(file, effort)
                                     : bisons_table(file);
  check_expectations(file.specification.semantics, parser.open_conflicts, diagnostics);
  if (is_glr) parser = table_in_place_of_glr(file, effort, diagnostics);
  return parser;
}

// The automaton is the largest thing in memory, and is gone when this returns.
tables::ParserPlan plan_as_bison(const BisonFlags& flags, const GrammarFile& file,
                                 const OutputNames& names, Diagnostics& diagnostics) {
  const CommonOptions& common = flags.common;
  const analysis::ParserTable parser = table_as_bison(file, common.effort, diagnostics);
  report_on_table(common, file, parser, flags.reports, names, diagnostics);
  // The plan would warn of what yacc's defaults do to conflicts that are meant for GLR.
  if (file.settings().glr.value && parser.has_surprises()) {
    print_or_stop(diagnostics, file.source, common.console);
  }
  return plan_parser(file, parser, diagnostics);
}

void run_as_bison(const BisonFlags& flags) {
  const CommonOptions& common = flags.common;
  const GrammarFile file = load_as_bison(common);
  require_supported(file, backend::Engine::bottom_up, common.console);
  Diagnostics diagnostics = flags.diagnostics;
  const OutputNames names =
      flags.writes_files ? output_names(common.grammar, file.settings(), flags.reports, diagnostics)
                         : OutputNames{};
  const tables::ParserPlan plan = plan_as_bison(flags, file, names, diagnostics);
  print_or_stop(diagnostics, file.source, common.console);
  return_free_memory();
  if (flags.writes_files) write_parser(file, names.parser, plan);
}

}  // namespace

int bison(std::span<char*> arguments, bool as_yacc) {
  constexpr int version_mismatch = 63;  // Automake's `missing` script looks for it.
  int failure = 1;
  BisonFlags flags;
  const Status status = guarded(flags.common.console, flags.common.grammar, [&] {
    parse_bison_flags(arguments, as_yacc, flags);
    std::cout << flags.reply;
    try {
      if (flags.reply.empty()) run_as_bison(flags);
    } catch (const UnmetRequire&) {
      failure = version_mismatch;
      throw;
    }
    return Status::yes;
  });
  return status == Status::yes ? 0 : failure;
}

}  // namespace takin::cli
