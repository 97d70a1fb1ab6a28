// The other kinds of parser, each against its like from Bison.
#include <fmt/core.h>

#include "kit/grammars.h"
#include "race.h"
#include "sections.h"
#include "workload.h"

namespace takin::bench {
namespace {

void race_interfaces(const std::filesystem::path& path, bool has_top_down) {
  const Specification specification = kit::read_specification(kit::read_file(path));
  const bool is_large = specification.grammar.rules().size() > 1000;
  const kit::Command takin{kit::takin_path(), "bison"};
  Race race(specification, is_large);
  using Pair = std::pair<const Race::Contestant*, const Race::Contestant*>;
  std::array<Pair, 4> pairs{};
  pairs[0] = {&race.add_yacc("bison_at", {"bison"}, "%locations"),
              &race.add_yacc("takin_at", takin, "%locations")};
  if (!is_large) {
    pairs[1] = {&race.add_class("bison_cc", {"bison"}, false),
                &race.add_class("takin_cc", takin, false)};
    pairs[2] = {&race.add_class("bison_cc_at", {"bison"}, true),
                &race.add_class("takin_cc_at", takin, true)};
  }
  if (has_top_down)
    pairs[3] = {&race.add_yacc("bison", {"bison"}),
                &race.add_generated("top_down", {"--top-down"})};
  for (const Mix mix : {Mix::skewed, Mix::uniform}) {
    race.run(random_input(specification.grammar, mix, 3'000'000));
    fmt::print("| {} | {} |", path.stem().string(), mix == Mix::skewed ? "skewed" : "uniform");
    for (const auto& [theirs, ours] : pairs) {
      fmt::print("{} |", ours == nullptr ? ""
                                         : fmt::format(" {:.2f}", theirs->nanoseconds_per_token /
                                                                      ours->nanoseconds_per_token));
    }
    fmt::print("\n");
  }
}

}  // namespace

void time_interfaces() {
  fmt::print(
      "Bison's time over takin's:\n\n"
      "| Grammar | Tokens | C, locations | C++ variants | C++ variants, locations | Top-down "
      "|\n|-|-|-|-|-|-|\n");
  race_interfaces(kit::source_path("bench/grammars/json.y"), true);
  race_interfaces(kit::source_path("bench/grammars/clike.y"), false);
  if (!kit::corpus_path().empty()) race_interfaces(kit::corpus_path() / "postgresql.y", false);
}

}  // namespace takin::bench
