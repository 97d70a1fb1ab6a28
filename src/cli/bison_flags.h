// Bison's command line.
#pragma once

#include <span>
#include <string>

#include "cli/console.h"
#include "syntax/readers.h"

namespace takin::cli {

struct BisonFlags {
  std::string grammar;
  syntax::Overrides overrides;
  std::string reply;  // The text for --help or --version, which is then all there is to do.
};

// -W and --color go to `console`. Throws Trouble.
[[nodiscard]] BisonFlags parse_bison_flags(std::span<char*> arguments, bool as_yacc,
                                           Console& console);

}  // namespace takin::cli
