#include "cli/output.h"

#include <algorithm>
#include <filesystem>

#include "cli/files.h"
#include "cli/status.h"
#include "emit/c_interface.h"
#include "support/text.h"

namespace takin::cli {
namespace {

// The extension with one letter replaced by another, in both cases.
std::string with_letter(std::string extension, char from, char to) {
  std::ranges::replace(extension, from, to);
  std::ranges::replace(extension, to_upper({&from, 1})[0], to_upper({&to, 1})[0]);
  return extension;
}

}  // namespace

emit::FileNames output_names(const std::string& grammar_path, const Settings& settings) {
  namespace fs = std::filesystem;
  const fs::path grammar(grammar_path);
  std::string stem;
  std::string extension;
  if (settings.has("%output")) {
    stem = settings.value_or("%output", "");
    extension = fs::path(stem).extension().string();
    stem.resize(stem.size() - extension.size());
  } else {
    const bool as_yacc = settings.has("%yacc");
    const bool is_y = to_lower(grammar.extension().string()).starts_with(".y");
    stem = settings.value_or("%file-prefix",
                             as_yacc || grammar == "-" ? "y" : grammar.stem().string()) +
           ".tab";
    extension = is_y && !as_yacc ? with_letter(grammar.extension().string(), 'y', 'c') : ".c";
  }
  emit::FileNames names{stem + extension, settings.value_or("%header", "")};
  if (settings.has("%header") && names.header.empty()) {
    const std::string header_extension = with_letter(extension, 'c', 'h');
    names.header = stem + (header_extension == extension ? ".h" : header_extension);
  }
  return names;
}

void require_supported(const GrammarFile& file, const Console& console) {
  Diagnostics diagnostics;
  emit::check_c_settings(file.specification, diagnostics);
  print_or_stop(diagnostics, file.source, console);
}

void write_parser(const GrammarFile& file, const std::string& grammar_path,
                  const plan::ParserPlan& plan) {
  const emit::FileNames names = output_names(grammar_path, file.settings());
  if (names.implementation.empty()) throw Trouble("the output file's name is empty");
  if (is_same_file(grammar_path, names.implementation) ||
      is_same_file(grammar_path, names.header)) {
    throw Trouble("refusing to overwrite the input file " + printable(grammar_path));
  }
  if (is_same_file(names.implementation, names.header)) {
    throw Trouble("the parser and its header would both be " + printable(names.header));
  }
  write_files(emit::generate_c(file.specification, file.source, plan, names));
}

}  // namespace takin::cli
