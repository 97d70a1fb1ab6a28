// How many of the conflicts of real grammars `takin check` settles, and how soon.
#include <fmt/core.h>

#include <set>

#include "measure.h"
#include "sections.h"

namespace takin::bench {
namespace {

std::size_t occurrences(std::string_view text, std::string_view part) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = text.find(part, at)) != std::string_view::npos; ++at) ++count;
  return count;
}

Measured measure_check(const std::filesystem::path& path) {
  return measure({kit::takin_path(), "check", "--json", path});
}

void print_row(const std::string& name, const std::filesystem::path& path) {
  const auto [result, mebibytes] = measure_check(path);
  const std::size_t conflicts = occurrences(result.out, R"("outcome":)");
  const std::size_t decided = occurrences(result.out, R"("outcome":"decided")");
  const std::size_t ambiguous = occurrences(result.out, R"("outcome":"ambiguous")");
  if (conflicts == 0) return;
  fmt::print("| {} | {} | {} | {} | {}% | {:.2f} | {:.2f} | {:.0f} |\n", name, conflicts, decided,
             ambiguous, 100 * (decided + ambiguous) / conflicts, result.wall_seconds,
             result.cpu_seconds, mebibytes);
}

// Each conflict has rules of its own, and needs a scan of any length.
std::string independent_conflicts(std::size_t count) {
  std::string start = "%% s: 'l'";
  std::string rules = "l: 'l' | l 'l';\n";
  for (std::size_t i = 0; i < count; ++i) {
    start += fmt::format(" | \"k{0}\" e{0}", i);
    rules += fmt::format("e{0}: a{0} l 'x' | b{0} l 'y'; a{0}: 'n'; b{0}: 'n';\n", i);
  }
  return start + ";\n" + rules;
}

}  // namespace

void time_conflicts() {
  fmt::print(
      "| Grammar | Conflicts | Decided | Ambiguous | Settled | Seconds | CPU seconds | Peak MiB "
      "|\n|-|-|-|-|-|-|-|-|\n");
  const kit::Scratch scratch;
  for (const std::size_t count : {250U, 1000U}) {
    scratch.write("g.y", independent_conflicts(count));
    print_row("independent", scratch / "g.y");
  }
  print_row("python", kit::source_path("tests/grammars/soft_match_undecided.y"));
  if (kit::corpus_path().empty()) return;
  const std::set<std::filesystem::path> paths(
      std::filesystem::directory_iterator(kit::corpus_path()), {});
  for (const std::filesystem::path& path : paths) {
    if (path.extension() == ".y") print_row(path.stem().string(), path);
  }
}

void time_counterexamples() {
  if (kit::corpus_path().empty()) return;
  fmt::print(
      "| Grammar | takin, seconds | Bison, seconds | Bison's time over ours | Bison's examples "
      "that show an ambiguity |\n|-|-|-|-|-|\n");
  for (const std::string name : {"awk", "swig", "windres"}) {
    const std::filesystem::path path = kit::corpus_path() / (name + ".y");
    const double ours = measure_check(path).result.wall_seconds;
    const kit::Result theirs =
        measure({"env", "LC_ALL=C", "bison", "-Wcounterexamples", "-o", "p.c", path}).result;
    const std::size_t unifying = occurrences(theirs.err, "  Example:");
    fmt::print("| {} | {:.2f} | {:.0f} | {:.0f} | {} of {} |\n", name, ours, theirs.wall_seconds,
               theirs.wall_seconds / ours, unifying,
               unifying + occurrences(theirs.err, "  First example:"));
  }
}

}  // namespace takin::bench
