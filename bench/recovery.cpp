// How well error recovery does on the examples' inputs, each with one token wrong.
#include <fmt/core.h>

#include <ctime>

#include "kit/process.h"
#include "kit/texts.h"
#include "sections.h"

namespace takin::bench {

void time_recovery() {
  constexpr std::size_t count = 2000;
  fmt::print(
      "One-token mistakes:\n\n| Example | Exactly one error | Mean, ms | Slowest, ms "
      "|\n|-|-|-|-|\n");
  for (const auto& [name, sample] : kit::text_examples) {
    const kit::TextParser parser(
        kit::read_file(kit::source_path(fmt::format("examples/{}.y", name))));
    const std::string text = kit::read_file(kit::source_path(sample));
    Random random(1);
    double single = 0;
    double total = 0;
    double slowest = 0;
    for (std::size_t invalid = 0; invalid < count;) {
      const std::string mutant = mutate_token(parser, text, random);
      const std::clock_t start = std::clock();
      const std::size_t errors = parser.parse(mutant).diagnostics.size();
      const double milliseconds =
          1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
      if (errors == 0) continue;
      ++invalid;
      single += errors == 1 ? 1 : 0;
      total += milliseconds;
      slowest = std::max(slowest, milliseconds);
    }
    fmt::print("| {} | {:.1f}% | {:.2f} | {:.0f} |\n", name, 100 * single / count, total / count,
               slowest);
  }
}

}  // namespace takin::bench
