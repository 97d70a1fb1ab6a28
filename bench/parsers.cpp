// How fast generated parsers run, and what they cost to compile.
#include <fmt/core.h>

#include "kit/grammars.h"
#include "race.h"
#include "sections.h"
#include "workload.h"

namespace takin::bench {
namespace {

// Prints the rows of speeds, and returns the row of compile costs.
std::string race_on(const std::filesystem::path& path) {
  constexpr std::size_t many_rules = 1000;
  const Specification specification = kit::read_specification(kit::read_file(path));
  const std::size_t rules = specification.grammar.rules().size() - 1;
  Race race(specification, rules > many_rules);
  const auto& bison = race.add_yacc("bison", {"bison"});
  const auto& takin = race.add_yacc("takin", {kit::takin_path(), "bison"});
  const auto forced = [&](const std::string& back_end) {
    return rules > many_rules ? nullptr
                              : &race.add_yacc(back_end, {kit::takin_path(), "bison",
                                                          "-Dparse.backend=" + back_end});
  };
  const auto* direct = forced("direct");
  const auto* tables = forced("tables");
  const auto& byacc = race.add_yacc("byacc", {"byacc"});
  const auto& lemon = race.add_lemon();

  const std::string name = fmt::format("{} ({} rules)", path.stem().string(), rules);
  for (const auto& [mix, input] : named_inputs(specification.grammar, path.stem())) {
    race.run(input);
    fmt::print("| {} | {}, {} thousand | {:.1f} |", name, mix, input.size() / 1000,
               bison.nanoseconds_per_token);
    for (const auto* peer : {&takin, direct, tables, &byacc, &lemon}) {
      fmt::print(" {} |", peer == nullptr ? ""
                                          : fmt::format("{:.2f}", bison.nanoseconds_per_token /
                                                                      peer->nanoseconds_per_token));
    }
    fmt::print("\n");
  }
  std::string costs = fmt::format("| {} |", name);
  for (const auto* peer : {&bison, &takin, direct, tables, &byacc, &lemon}) {
    costs += peer == nullptr ? " |"
                             : fmt::format(" {:.1f} s, {:.0f} kB |", peer->compile_seconds,
                                           peer->object_kilobytes);
  }
  return costs + '\n';
}

}  // namespace

void time_parsers() {
  fmt::print(
      "Bison's time over each parser's:\n\n"
      "| Grammar | Tokens | Bison, ns/token | takin | direct | tables | byacc | Lemon "
      "|\n|-|-|-|-|-|-|-|-|\n");
  std::string costs = race_on(kit::source_path("bench/grammars/json.y"));
  costs += race_on(kit::source_path("bench/grammars/clike.y"));
  if (!kit::corpus_path().empty()) costs += race_on(kit::corpus_path() / "postgresql.y");
  fmt::print(
      "\nCompile time and object size:\n\n"
      "| Grammar | Bison | takin | direct | tables | byacc | Lemon |\n|-|-|-|-|-|-|-|\n{}",
      costs);
}

}  // namespace takin::bench
