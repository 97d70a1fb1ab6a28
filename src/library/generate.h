// The source files of a parser, made in takin's way or in Bison's.
//
// Both go in three steps, so that the caller can object to the names before the work is done:
// prepare the settings, name the outputs, generate.
#pragma once

#include "analysis/settle.h"
#include "library/output_names.h"

namespace takin::library {

struct Generated {
  // They come even with errors, since they matter most when conflicts make the run fail.
  std::vector<backend::GeneratedFile> reports = {};
  std::vector<backend::GeneratedFile> parser = {};  // Nothing after an error.
  bool is_refused = false;  // The error is that a sound grammar has no such parser.
};

struct GenerateRequest {
  bool top_down = false;
  std::optional<std::size_t> k = {};  // Its lookahead. By default the least that will do.
  ReportRequest reports = {};
};

// takin's way: lookahead decides what it can, and a conflict that is not expected is an error.
void prepare_to_generate(GrammarFile& file);
[[nodiscard]] OutputNames output_names(const std::string& grammar_path, const GrammarFile& file,
                                       const GenerateRequest& request);
[[nodiscard]] Generated generate(const GrammarFile& file, const GenerateRequest& request,
                                 const OutputNames& names, const analysis::SearchOptions& search,
                                 Diagnostics& diagnostics);

// Bison's way: LALR(1) unless the grammar asks for more, and yacc's defaults for what is left.
void prepare_as_bison(GrammarFile& file, bool is_posixly_correct);
[[nodiscard]] Generated generate_as_bison(const GrammarFile& file, const ReportRequest& reports,
                                          const OutputNames& names,
                                          const analysis::SearchOptions& search,
                                          Diagnostics& diagnostics);

}  // namespace takin::library
