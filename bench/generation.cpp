// How long the generators themselves take.
#include <fmt/core.h>

#include <algorithm>

#include "kit/grammars.h"
#include "measure.h"
#include "sections.h"

namespace takin::bench {

void time_generation() {
  constexpr int rounds = 5;
  if (kit::corpus_path().empty()) return;
  struct Generator {
    const char* name;
    kit::Command command;
    double seconds = 1e9;
    double megabytes = 0;
  };
  std::vector<Generator> generators{
      {"Bison", {"bison"}}, {"takin", {kit::takin_path(), "bison"}}, {"byacc", {"byacc"}}};

  using kit::operator+;
  // byacc silently misreads Bison's extensions, so all get the grammar in POSIX form.
  const kit::Scratch scratch;
  scratch.write(
      "g.y",
      kit::write_yacc(kit::read_specification(kit::read_file(kit::corpus_path() / "postgresql.y")),
                      [](RuleId) { return ""; }));
  for (int round = 0; round < rounds; ++round) {
    for (Generator& generator : generators) {
      const auto [result, mebibytes] =
          measure(generator.command + kit::Command{"-d", "-o", "p.c", scratch / "g.y"});
      if (result.status != 0) throw std::runtime_error(result.err);
      generator.seconds = std::min(generator.seconds, result.wall_seconds);
      generator.megabytes = mebibytes;
    }
  }
  fmt::print(
      "Generating PostgreSQL's parser:\n\n| Generator | Seconds | Bison's time over it | Peak MiB "
      "|\n|-|-|-|-|\n");
  for (const Generator& generator : generators) {
    fmt::print("| {} | {:.3f} | {:.1f} | {:.0f} |\n", generator.name, generator.seconds,
               generators[0].seconds / generator.seconds, generator.megabytes);
  }
}

}  // namespace takin::bench
