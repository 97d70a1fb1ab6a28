// How long `takin report` takes on real grammars, and how soon their pages can be used.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <sstream>

#include "kit/process.h"
#include "sections.h"

namespace takin::bench {

void time_report() {
  if (kit::corpus_path().empty()) return;
  fmt::print(
      "| Grammar | Seconds to write | MB | Seconds to open: overview | Grammar | A state | Try it "
      "|\n|-|-|-|-|-|-|-|\n");
  for (const std::string name : {"awk", "php", "postgresql"}) {
    const kit::Scratch scratch;
    const std::filesystem::path page = scratch / "page.html";
    const kit::Command write{kit::takin_path(), "report", kit::corpus_path() / (name + ".y"), "-o",
                             page};
    std::array<double, 5> seconds{};
    std::ranges::generate(seconds, [&] { return scratch.must_run(write).wall_seconds; });
    std::ranges::sort(seconds);
    fmt::print("| {} | {:.2f} | {:.1f} |", name, seconds[seconds.size() / 2],
               static_cast<double>(std::filesystem::file_size(page)) / 1e6);
    const kit::Command open{"node",     kit::source_path("bench/open_page.mjs"),
                            page,       "#overview",
                            "#grammar", "#state/300",
                            "#try"};
    std::istringstream times(scratch.must_run(open).out);
    for (double milliseconds = 0; times >> milliseconds;)
      fmt::print(" {:.2f} |", milliseconds / 1000);
    fmt::print("\n");
  }
}

}  // namespace takin::bench
