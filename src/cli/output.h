// Writing a parser: the step that `generate` and `bison` share.
#pragma once

#include "cli/grammar_file.h"
#include "emit/c_parser.h"

namespace takin::cli {

// Bison's names: calc.yy gives calc.tab.cc and calc.tab.hh, unless the settings say otherwise.
[[nodiscard]] emit::FileNames output_names(const std::string& grammar_path,
                                           const Settings& settings);

// Throws Trouble if the file asks for something that generated parsers cannot do.
void require_supported(const GrammarFile& file, const Console& console);

void write_parser(const GrammarFile& file, const std::string& grammar_path,
                  const plan::ParserPlan& plan);

}  // namespace takin::cli
