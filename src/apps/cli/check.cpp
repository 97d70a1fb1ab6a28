#include <fmt/core.h>
#include <unistd.h>

#include <iostream>

#include "analysis/feedback.h"
#include "apps/cli/commands.h"
#include "apps/cli/files.h"
#include "apps/cli/grammar_file.h"
#include "apps/cli/watcher.h"
#include "base/text.h"
#include "grammar/useless.h"
#include "grammar/words.h"
#include "render/findings/explanations.h"
#include "render/findings/unrestricted.h"
#include "tools/fixes/trial.h"

namespace takin::cli {
namespace {

// A lexer can need tokens that no rule does, so they get one warning in all.
void warn_of_unused_tokens(const Grammar& grammar, Diagnostics& diagnostics) {
  const std::vector<SymbolId> unused = unused_tokens(grammar);
  if (unused.empty()) return;
  diagnostics.warn(
      Warning::other, grammar[unused.front()].span,
      counted(unused.size(), "token") + " unused in grammar: " + show_symbols(grammar, unused));
}

struct Examination {
  GrammarFile file;
  analysis::Findings findings;
  std::vector<fixes::Problem> problems;
  Effort effort;

  [[nodiscard]] fixes::Subject subject(const CommonOptions& common) const {
    return {file.source, file.notation, common.overrides, file.specification};
  }
};

Examination examine(const CommonOptions& common, GrammarFile file) {
  const Watcher watcher(common.effort, true);
  analysis::Findings findings = analysis::analyse(file.specification, watcher.options());
  Examination result{std::move(file), std::move(findings), {}, watcher.options().effort};
  result.problems = fixes::group_conflicts(result.file.grammar(), result.findings);
  find_fixes(result.subject(common), result.findings, result.problems, watcher.options());
  return result;
}

// Fixes that clash with each other can apply one after another, so this goes on while any does.
void fix_file(const CommonOptions& common) {
  if (common.grammar == "-") throw Trouble("--fix needs a file, not standard input");
  Console quiet = common.console;
  quiet.set_warnings("none");
  std::size_t fixed = 0;
  while (true) {
    GrammarFile file = load_grammar(common.grammar, common.overrides, quiet);
    require_context_free(file, "--fix", quiet);
    const Examination examined = examine(common, std::move(file));
    if (examined.effort.is_interrupted()) break;
    fixes::Repair repair =
        apply_safe_fixes(examined.subject(common), examined.findings, examined.problems);
    if (repair.fixes.empty()) break;
    rewrite_source(common.grammar, std::move(repair.text));
    fixed += repair.fixes.size();
    for (const fixes::Fix& fix : repair.fixes) {
      std::cerr << fmt::format("takin: applied: {}\n", render::describe(fix));
      for (const std::string& line :
           render::spell_out(examined.file.source, examined.file.grammar(), fix)) {
        std::cerr << "  " << line << '\n';
      }
    }
  }
  std::cerr << fmt::format("takin: fixed {} in {}\n", counted(fixed, "problem"),
                           printable(common.grammar));
}

Status check_unrestricted(const CommonOptions& common, const CheckOptions& options,
                          const GrammarFile& file) {
  const auto findings = analysis::analyse_unrestricted(file.specification, {common.effort});
  Diagnostics diagnostics;
  warn_of_unused_tokens(file.grammar(), diagnostics);
  if (findings.conflicts.empty()) std::ignore = plan_parser(file, findings.parser, diagnostics);
  const bool has_errors = common.console.print(diagnostics, file.source);
  const render::CheckedUnrestricted checked{file.source, file.grammar(), findings};
  for (const std::string& part : options.shown) {
    std::cout << (part == "items"   ? show_item_sets(checked)
                  : part == "table" ? show_parse_table(checked)
                                    : show_lookahead_sets(checked));
  }
  std::cout << (options.json ? findings_json(checked)
                             : findings_text(checked, common.console.style(STDOUT_FILENO)));
  if (has_errors) return Status::trouble;
  return findings.parser.has_surprises() ? Status::no : Status::yes;
}

}  // namespace

Status check(const CommonOptions& common, const CheckOptions& options) {
  if (options.fixes) fix_file(common);
  GrammarFile loaded = load_grammar(common.grammar, common.overrides, common.console);
  if (options.validates) require_context_free(loaded, "--validate", common.console);
  if (!loaded.grammar().is_context_free()) return check_unrestricted(common, options, loaded);
  if (!options.shown.empty()) {
    throw Trouble(
        "--show is for unrestricted grammars; `takin bison -v` lists the states of this one");
  }
  const auto [file, findings, problems, effort] = examine(common, std::move(loaded));
  Diagnostics diagnostics;
  warn_of_unused_tokens(file.grammar(), diagnostics);
  analysis::warn_of_lexer_feedback(file.specification, findings.parser.table, diagnostics);
  const tables::ParserPlan plan = plan_parser(file, findings.parser, diagnostics);
  bool has_errors = common.console.print(diagnostics, file.source);

  render::Checked checked{file.source, file.specification, findings, problems, effort};
  if (options.validates) {
    const analysis::ParserTable& parser = findings.parser;
    checked.validation = validate(file.grammar(), plan,
                                  !parser.open_conflicts.empty() || !parser.precedence_use.empty());
    has_errors = has_errors || !checked.validation->fault.empty();
  }
  std::cout << (options.json ? findings_json(checked)
                             : findings_text(checked, common.console.style(STDOUT_FILENO)));
  if (effort.is_interrupted()) return Status::interrupted;
  if (has_errors) return Status::trouble;
  return findings.parser.has_surprises() ? Status::no : Status::yes;
}

}  // namespace takin::cli
