#include "library/check.h"

#include <fmt/core.h>
#include <unistd.h>

#include <iostream>

#include "apps/cli/commands.h"
#include "apps/cli/grammar_file.h"
#include "apps/cli/output.h"
#include "apps/cli/watcher.h"
#include "base/text.h"
#include "library/encoding.h"
#include "library/files.h"
#include "library/fix.h"
#include "render/tables/unrestricted_tables.h"
#include "render/text/diagnostics.h"

namespace takin::cli {
namespace {

void fix_file(const CommonOptions& common) {
  if (common.grammar == "-") throw Trouble("--fix needs a file, not standard input");
  Console quiet = common.console;
  quiet.set_warnings("none");
  const std::string bytes = library::read_bytes(common.grammar);
  GrammarFile file = load_grammar(library::decode(common.grammar, bytes), common.overrides, quiet);
  require_context_free(file, "--fix", quiet);
  library::FileBytes saved = file.imports;
  saved[common.grammar] = bytes;
  const library::Fixed fixed =
      fix_grammar(std::move(file), saved, Watcher(common.effort, true).options());
  if (!fixed.fixes.empty()) OutputGuard::rewrite_grammar(saved, fixed.files);
  for (const library::AppliedFix& fix : fixed.fixes) {
    std::cerr << "takin: applied: " << fix.description << '\n';
    for (const std::string& line : fix.edits) std::cerr << "  " << line << '\n';
  }
  std::cerr << fmt::format("takin: fixed {} in {}\n", counted(fixed.fixes.size(), "problem"),
                           printable(common.grammar));
}

library::Check watched_check(const GrammarFile& file, const CommonOptions& common,
                             bool prints_early, Diagnostics& warnings) {
  Watcher watcher(common.effort, file.grammar().is_context_free());
  const auto print = [&](std::span<const Diagnostic> findings) {
    std::string text;
    for (const Diagnostic& finding : findings) {
      text += render::render(finding, file.source, common.console.style(STDOUT_FILENO)) + '\n';
    }
    watcher.print(text);
  };
  return {file, watcher.options(), warnings, prints_early ? print : library::EarlyReader()};
}

std::string show_part(std::string_view part, const render::CheckedUnrestricted& checked,
                      const Effort& effort) {
  if (part == "items") return show_item_sets(checked);
  if (part == "lookahead-grammar") return show_lookahead_grammar(checked);
  if (part == "lookahead-strings") return show_lookahead_strings(checked, effort);
  return part == "table" ? show_parse_table(checked) : show_lookahead_sets(checked);
}

}  // namespace

Status check(const CommonOptions& common, const CheckOptions& options) {
  if (options.fixes) fix_file(common);
  const GrammarFile file = load_grammar(common.grammar, common.overrides, common.console);
  const bool is_context_free = file.grammar().is_context_free();
  if (options.validates) require_context_free(file, "--validate", common.console);
  if (is_context_free && !options.shown.empty()) {
    throw Trouble(
        "--show is for unrestricted grammars; `takin bison -v` lists the states of this one");
  }
  Diagnostics warnings;
  library::Check checked = watched_check(file, common, !options.json, warnings);
  const bool has_errors = common.console.print(warnings, file.source);
  checked.find_overlaps();
  const bool is_valid = !options.validates || checked.validate();
  for (const std::string& part : options.shown)
    std::cout << show_part(part, checked.unrestricted(), {common.effort});
  std::cout << (options.json ? checked.json() : checked.text(common.console.style(STDOUT_FILENO)));
  if (checked.was_interrupted()) return Status::interrupted;
  if (has_errors || !is_valid) return Status::trouble;
  return checked.passes() ? Status::yes : Status::no;
}

}  // namespace takin::cli
