// Where a command's exceptions become messages.
#pragma once

#include <fmt/core.h>

#include <iostream>
#include <new>

#include "apps/cli/console.h"
#include "apps/cli/status.h"
#include "base/text.h"

namespace takin::cli {

// `grammar` is read only after a failure, so `command` may set it.
template <class Command>
Status guarded(const Console& console, const std::string& grammar, Command command) {
  try {
    const Status status = command();
    if (std::cout.flush()) return status;
    console.print_error("cannot write to standard output");
  } catch (const Trouble& trouble) {
    if (*trouble.what() != '\0') console.print_error(trouble.what());
  } catch (const LimitExceeded& limit) {
    console.print_error(fmt::format("{}: {}", printable(grammar), limit.what()));
  } catch (const std::bad_alloc&) {
    console.print_error(fmt::format("{}: out of memory", printable(grammar)));
  }
  return Status::trouble;
}

}  // namespace takin::cli
