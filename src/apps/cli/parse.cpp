#include "library/parse.h"

#include <fmt/core.h>
#include <unistd.h>

#include <iostream>

#include "apps/cli/commands.h"
#include "apps/cli/files.h"
#include "apps/cli/grammar_file.h"
#include "apps/cli/guard.h"
#include "apps/cli/parser_cache.h"
#include "base/text.h"

namespace takin::cli {
namespace {

library::ParseFormat format_named(std::string_view name) {
  using enum library::ParseFormat;
  static const std::map<std::string_view, library::ParseFormat> formats{
      {"tree", tree},   {"json", json},   {"dot", dot},
      {"rules", rules}, {"trace", trace}, {"none", none}};
  return formats.at(name);
}

tables::RuntimeTables load_parser(const GrammarFile& file, const CommonOptions& common,
                                  bool has_nonterminals) {
  const auto make = [&] {
    Diagnostics warnings;
    tables::RuntimeTables tables =
        library::make_parser(file, choose_table(file, common.effort), warnings, has_nonterminals);
    return library::MadeParser{std::move(tables), std::move(warnings)};
  };
  const library::MadeParser parser =
      has_nonterminals ? make() : cached_parser(file, common.effort, make);
  print_or_stop(parser.warnings, file.source, common.console);
  return parser.tables;
}

Status parse_one(const CommonOptions& common, const ParseOptions& options, const Grammar& grammar,
                 const tables::RuntimeTables& tables, const Source& input) {
  const library::ParseRequest request{format_named(options.format), options.tokens,
                                      options.is_sentential_form};
  // The other formats are a line or a graph for each file.
  if (options.inputs.size() > 1 &&
      (options.format == "tree" || options.format == "trace" || options.format == "rules")) {
    std::cout << "==> " << printable(input.name()) << " <==\n";
  }
  const library::ParseReport report =
      options.all
          ? write_all_parses(std::cout, grammar, tables, input.text(), request, options.most_parses)
          : write_parse(std::cout, grammar, tables, input.text(), request);
  std::cout.flush();
  if (report.parses > 0) {
    std::cerr << fmt::format(
        "takin: {}{}\n", counted(report.parses, "parse"),
        report.has_more_parses ? " shown; there are more, and --limit raises the number" : "");
  }
  const bool is_coloured = common.console.style(STDERR_FILENO).is_coloured();
  for (const runtime::Diagnostic& error : report.repaired) {
    std::cerr << error.show(printable(input.name()), is_coloured);
  }
  return common.console.print(report.errors, input) || !report.repaired.empty() ? Status::no
                                                                                : Status::yes;
}

}  // namespace

Status parse(const CommonOptions& common, const ParseOptions& options) {
  if (std::ranges::count(options.inputs, "-") + (common.grammar == "-" ? 1 : 0) > 1) {
    throw Trouble(common.grammar == "-" ? "the grammar and the input cannot both be standard input"
                                        : "standard input can be read only once");
  }
  const GrammarFile file = load_grammar(common.grammar, common.overrides, common.console);
  if (options.all) require_context_free(file, "--all", common.console);
  std::optional<tables::RuntimeTables> tables;
  Status worst = Status::yes;
  for (const std::string& path : options.inputs) {
    // A file that cannot be read, or that passes a limit, does not keep the others from being
    // parsed.
    std::optional<Source> input;
    worst = std::max(worst, guarded(common.console, path, [&] {
                       input = read_source(path);
                       return Status::yes;
                     }));
    if (!input) continue;
    if (!tables)
      tables = options.all ? library::make_parser_of_all(file.specification)
                           : load_parser(file, common, options.is_sentential_form);
    worst = std::max(worst, guarded(common.console, input->name(), [&] {
                       return parse_one(common, options, file.grammar(), *tables, *input);
                     }));
    if (!std::cout) throw Trouble("");  // That has been said.
  }
  return worst;
}

}  // namespace takin::cli
