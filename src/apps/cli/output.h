// Naming the outputs and writing a parser: the steps that `generate` and `bison` share.
#pragma once

#include <optional>

#include "apps/cli/grammar_file.h"
#include "backend/bison/parser_files.h"
#include "backend/code/features.h"
#include "render/tables/table_reports.h"

namespace takin::cli {

// The reports that flags ask for. An empty name stands for the usual one.
struct ReportRequest {
  bool states = false;  // %verbose asks for it too.
  render::TableDetail detail = {};
  bool counterexamples = false;
  std::string file = {};
  std::optional<std::string> graph = {};
  std::optional<std::string> xml = {};
};

// A file that is not to be written has an empty name.
struct OutputNames {
  backend::FileNames parser;
  std::string report = {};
  std::string graph = {};
  std::string xml = {};
};

// Bison's names: calc.yy gives calc.tab.cc, calc.tab.hh and calc.output, unless the settings say
// otherwise. Of two outputs with one name, the later is dropped with a warning. Throws Trouble if
// one is the grammar.
[[nodiscard]] OutputNames output_names(const std::string& grammar_path, const Settings& settings,
                                       const ReportRequest& request, Diagnostics& diagnostics);

// Throws Trouble if the file asks for something that generated parsers cannot do.
void require_supported(const GrammarFile& file, backend::Engine engine, const Console& console);

void write_parser(const GrammarFile& file, const backend::FileNames& names,
                  const tables::ParserPlan& plan);

}  // namespace takin::cli
