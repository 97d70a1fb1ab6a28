// `generate` and `bison`, once their flags are read.
#include "library/generate.h"

#include <langinfo.h>

#include <clocale>

#include "apps/cli/bison_flags.h"
#include "apps/cli/commands.h"
#include "apps/cli/grammar_file.h"
#include "apps/cli/guard.h"
#include "apps/cli/output.h"
#include "apps/cli/watcher.h"

namespace takin::cli {
namespace {

// As in Bison, the locale decides, so that scripts that set LC_ALL=C find the text they know.
render::Glyphs glyphs_of_locale() {
  locale_t locale = ::newlocale(LC_CTYPE_MASK, "", nullptr);
  if (locale == nullptr) return render::ascii_glyphs;
  const bool is_utf8 = std::string_view(::nl_langinfo_l(CODESET, locale)) == "UTF-8";
  ::freelocale(locale);
  return is_utf8 ? render::Glyphs{} : render::ascii_glyphs;
}

library::ReportRequest for_console(library::ReportRequest reports, const Console& console) {
  reports.glyphs = glyphs_of_locale();
  reports.warns_of_counterexamples = console.shows(Warning::counterexamples);
  return reports;
}

void check_names(const CommonOptions& common, const GrammarFile& file, library::OutputNames names,
                 const std::string& depfile = {}) {
  std::vector<std::string> paths;
  for (const std::string* name : names.all()) {
    if (!name->empty()) paths.push_back(*name);
  }
  if (!depfile.empty()) paths.push_back(depfile);
  OutputGuard(common.grammar, file.imports).check(paths);
}

// What is an error for `generate` is only a warning for Bison.
void drop_clashes(library::OutputNames& names, Diagnostics& diagnostics) {
  std::vector<std::string> taken;
  for (std::string* name : names.all()) {
    const auto clashes = [&](const std::string& other) { return OutputGuard::clash(other, *name); };
    if (name->empty()) continue;
    if (std::ranges::none_of(taken, clashes)) {
      taken.push_back(*name);
      continue;
    }
    diagnostics.warn(Warning::other, {}, "conflicting outputs to file " + printable(*name))
        .help("only the first of parser, header, report, graph and XML is written there");
    name->clear();
  }
}

Status deliver(const CommonOptions& common, const GrammarFile& file, library::Generated generated,
               const Diagnostics& diagnostics) {
  const bool has_errors = common.console.print(diagnostics, file.source);
  std::vector<backend::GeneratedFile>& files = generated.reports;
  if (!has_errors) std::ranges::move(generated.parser, std::back_inserter(files));
  OutputGuard(common.grammar, file.imports).write(files);
  if (generated.is_refused) return Status::no;
  return has_errors ? Status::trouble : Status::yes;
}

Status run_as_bison(const BisonFlags& flags) {
  const CommonOptions& common = flags.common;
  const auto notation =
      common.grammar.ends_with(".bnf") ? front::Notation::bnf : front::Notation::bison;
  GrammarFile file = load_grammar(common.grammar, common.overrides, common.console, notation);
  prepare_as_bison(file, std::getenv("POSIXLY_CORRECT") != nullptr);
  const library::ReportRequest reports = for_console(flags.reports, common.console);
  Diagnostics diagnostics = flags.diagnostics;
  library::OutputNames names;
  if (flags.writes_files) names = output_names(common.grammar, file.settings(), reports);
  drop_clashes(names, diagnostics);
  check_names(common, file, names);
  library::Generated generated =
      generate_as_bison(file, reports, names, Watcher(common.effort, false).options(), diagnostics);
  return deliver(common, file, std::move(generated), diagnostics);
}

}  // namespace

Status generate(const CommonOptions& common, const GenerateOptions& options) {
  GrammarFile file = load_grammar(common.grammar, common.overrides, common.console);
  prepare_to_generate(file);
  const library::GenerateRequest request{options.top_down, options.k,
                                         for_console({}, common.console)};
  const library::OutputNames names = output_names(common.grammar, file, request);
  check_names(common, file, names, options.depfile);
  Diagnostics diagnostics;
  library::Generated generated =
      library::generate(file, request, names, Watcher(common.effort, false).options(), diagnostics);
  if (!options.depfile.empty() && !generated.parser.empty()) {
    std::vector<std::string> outputs{names.parser.implementation};
    if (!names.parser.header.empty()) outputs.push_back(names.parser.header);
    generated.parser.push_back(
        {options.depfile, library::depfile_text(outputs, common.grammar, file.imports)});
  }
  return deliver(common, file, std::move(generated), diagnostics);
}

int bison(std::span<char*> arguments, bool as_yacc) {
  constexpr int version_mismatch = 63;  // Automake's `missing` script looks for it.
  int failure = 1;
  BisonFlags flags;
  const Status status = guarded(flags.common.console, flags.common.grammar, [&] {
    parse_bison_flags(arguments, as_yacc, flags);
    std::cout << flags.reply;
    try {
      return flags.reply.empty() ? run_as_bison(flags) : Status::yes;
    } catch (const UnmetRequire&) {
      failure = version_mismatch;
      throw;
    }
  });
  return status == Status::yes ? 0 : failure;
}

}  // namespace takin::cli
