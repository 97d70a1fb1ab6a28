// What the files of a parser, and its reports, are called.
#pragma once

#include <array>

#include "backend/bison/parser_files.h"
#include "library/grammar_file.h"
#include "render/tables/table_reports.h"

namespace takin::library {

// The reports that flags ask for. An empty name stands for the usual one.
struct ReportRequest {
  bool states = false;  // %verbose asks for it too.
  render::TableDetail detail = {};
  render::Glyphs glyphs = {};
  bool lists_counterexamples = false;
  bool warns_of_counterexamples = false;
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

  // In the order in which Bison gives them a claim to a name.
  [[nodiscard]] std::array<std::string*, 5> all() {
    return {&parser.implementation, &parser.header, &report, &graph, &xml};
  }
};

// Bison's names: calc.yy gives calc.tab.cc, calc.tab.hh and calc.output, unless the settings say
// otherwise. "-" is the path of a grammar without a name. Throws Failure if the parser has none.
[[nodiscard]] OutputNames output_names(const std::string& grammar_path, const Settings& settings,
                                       const ReportRequest& request);

}  // namespace takin::library
