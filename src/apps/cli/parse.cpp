#include "library/parse.h"

#include <fmt/core.h>
#include <unistd.h>

#include <iostream>

#include "apps/cli/commands.h"
#include "apps/cli/files.h"
#include "apps/cli/grammar_file.h"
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

tables::RuntimeTables load_parser(const GrammarFile& file, const CommonOptions& common) {
  Diagnostics warnings;
  tables::RuntimeTables tables =
      library::make_parser(file, choose_table(file, common.effort), warnings);
  print_or_stop(warnings, file.source, common.console);
  return tables;
}

}  // namespace

Status parse(const CommonOptions& common, const ParseOptions& options) {
  if (common.grammar == "-" && options.input == "-") {
    throw Trouble("the grammar and the input cannot both be standard input");
  }
  const GrammarFile file = load_grammar(common.grammar, common.overrides, common.console);
  if (options.all) require_context_free(file, "--all", common.console);
  const Source input = read_source(options.input);
  const library::ParseRequest request{format_named(options.format), options.tokens};
  const library::ParseReport report =
      options.all ? write_all_parses(std::cout, file.specification, input.text(), request,
                                     options.most_parses)
                  : write_parse(std::cout, file.grammar(), load_parser(file, common), input.text(),
                                request);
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

}  // namespace takin::cli
