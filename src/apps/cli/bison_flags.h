// Bison's command line.
#pragma once

#include <span>
#include <string>

#include "apps/cli/commands.h"
#include "library/output_names.h"

namespace takin::cli {

struct BisonFlags {
  CommonOptions common;
  library::ReportRequest reports;
  bool writes_files = true;
  Diagnostics diagnostics;  // Warnings about the flags, which a later -W may still silence.
  std::string reply;        // The text for --help or --version, which is then all there is to do.
};

// Throws Trouble, and leaves in `flags` the colours that it should be printed in.
void parse_bison_flags(std::span<char*> arguments, bool as_yacc, BisonFlags& flags);

}  // namespace takin::cli
