#include "library/output_names.h"

#include <algorithm>

#include "base/text.h"
#include "library/failure.h"

namespace takin::library {
namespace {

// The extension with one letter replaced by another, in both cases.
std::string with_letter(std::string extension, char from, char to) {
  std::ranges::replace(extension, from, to);
  std::ranges::replace(extension, to_upper({&from, 1})[0], to_upper({&to, 1})[0]);
  return extension;
}

// Unlike std::filesystem, this takes all of ".y" for an extension.
std::string remove_extension(std::string& path) {
  const std::size_t dot = path.find_last_of("./");
  if (dot == std::string::npos || path[dot] == '/') return "";
  std::string extension = path.substr(dot);
  path.resize(dot);
  return extension;
}

// The parser's name, such as calc.tab.c, in parts. Reports are named after the first.
struct NameParts {
  std::string prefix;
  std::string tab;
  std::string extension;
  std::string header_extension;
};

NameParts parts_of_given_name(std::string name) {
  const std::string extension = remove_extension(name);
  const std::string tab = name.ends_with(".tab") ? remove_extension(name) : "";
  return {name, tab, extension, extension.empty() ? ".h" : with_letter(extension, 'c', 'h')};
}

NameParts parts_from_grammar(const std::string& grammar_path, const Settings& settings) {
  const bool as_yacc = settings.yacc.value;
  std::string stem = grammar_path.substr(grammar_path.rfind('/') + 1);
  std::string extension = remove_extension(stem);
  // Only %language changes the extension: %skeleton "lalr1.cc" alone leaves C++ in a .c file.
  if (extension == ".y" && settings.language.value == Settings::Language::cxx) extension = ".yy";
  if (as_yacc || extension.empty() || extension == ".bnf") extension = ".y";
  return {settings.file_prefix.value_or(as_yacc || grammar_path == "-" ? "y" : stem), ".tab",
          with_letter(extension, 'y', 'c'), with_letter(extension, 'y', 'h')};
}

}  // namespace

OutputNames output_names(const std::string& grammar_path, const Settings& settings,
                         const ReportRequest& request) {
  const NameParts parts = settings.output.is_given() ? parts_of_given_name(settings.output.value)
                                                     : parts_from_grammar(grammar_path, settings);
  OutputNames names{{parts.prefix + parts.tab + parts.extension, ""}};
  if (names.parser.implementation.empty()) throw Failure("the output file's name is empty");
  const auto given_or = [&](const std::string& given, const std::string& ending) {
    return given.empty() ? parts.prefix + ending : given;
  };
  if (settings.header.is_given()) {
    names.parser.header = given_or(settings.header.value, parts.tab + parts.header_extension);
  }
  if (request.states || settings.verbose.value) names.report = given_or(request.file, ".output");
  if (request.graph) names.graph = given_or(*request.graph, ".gv");
  if (request.xml) names.xml = given_or(*request.xml, ".xml");
  return names;
}

}  // namespace takin::library
