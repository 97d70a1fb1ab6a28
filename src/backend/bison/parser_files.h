// The files of a parser: in C99, which is also valid C++, with the interface and behaviour of
// Bison's yacc.c, or in C++11 with those of its lalr1.cc.
#pragma once

#include <string>

#include "base/diagnostic.h"
#include "grammar/specification.h"
#include "tables/plan.h"
#include "tools/covers/procedures.h"

namespace takin::backend {

// The names are those that the files will have, for #line and the include guard.
struct FileNames {
  std::string implementation;
  std::string header;  // Empty if none is wanted.
};

struct GeneratedFile {
  std::string name;
  std::string text;
};

// The settings must have passed check_settings. It only warns.
[[nodiscard]] std::vector<GeneratedFile> generate(const Specification& specification,
                                                  const Source& source,
                                                  const tables::ParserPlan& plan,
                                                  const FileNames& names, Diagnostics& diagnostics);
[[nodiscard]] std::vector<GeneratedFile> generate(const Specification& specification,
                                                  const Source& source,
                                                  const covers::Procedures& procedures,
                                                  const FileNames& names, Diagnostics& diagnostics);

}  // namespace takin::backend
