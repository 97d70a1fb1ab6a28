#include <csignal>
#include <ios>
#include <string_view>

#include "apps/cli/commands.h"

int main(int argc, char** argv) {
  std::ios::sync_with_stdio(false);
  // A file size limit then fails a write, which cleans up, and does not kill the process.
  std::signal(SIGXFSZ, SIG_IGN);
  const std::span arguments(argv, static_cast<std::size_t>(argc));
  const std::string_view program = argc > 0 ? argv[0] : "";
  if (program.ends_with("bison") || program.ends_with("yacc")) {
    return takin::cli::bison(arguments, program.ends_with("yacc"));
  }
  if (argc > 1 && std::string_view(argv[1]) == "bison") {
    return takin::cli::bison(arguments.subspan(1), false);
  }
  return static_cast<int>(takin::cli::run_command(arguments));
}
