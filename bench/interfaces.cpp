// The other kinds of parser, each against its like from Bison.
#include <fmt/core.h>

#include "kit/grammars.h"
#include "race.h"
#include "sections.h"
#include "workload.h"

namespace takin::bench {
namespace {

// As in PostgreSQL, a location is the offset at which its symbol starts.
constexpr const char* own_locations = R"(%locations
%{
#define YYLTYPE int
#define YYLLOC_DEFAULT(rule, symbols, count) ((rule) = (count) > 0 ? (symbols)[1] : -1)
%})";

void race_interfaces(const std::filesystem::path& path, bool has_top_down) {
  const Specification specification = kit::read_specification(kit::read_file(path));
  const bool is_large = specification.grammar.rules().size() > 1000;
  const kit::Command takin{kit::takin_path(), "bison"};
  Race race(specification, is_large);
  using Pair = std::pair<const Race::Contestant*, const Race::Contestant*>;
  std::array<Pair, 5> pairs{};
  pairs[0] = {&race.add_yacc("bison_at", {"bison"}, "%locations"),
              &race.add_yacc("takin_at", takin, "%locations")};
  pairs[1] = {&race.add_yacc("bison_own", {"bison"}, own_locations),
              &race.add_yacc("takin_own", takin, own_locations)};
  if (!is_large) {
    pairs[2] = {&race.add_class("bison_cc", {"bison"}, false),
                &race.add_class("takin_cc", takin, false)};
    pairs[3] = {&race.add_class("bison_cc_at", {"bison"}, true),
                &race.add_class("takin_cc_at", takin, true)};
  }
  if (has_top_down)
    pairs[4] = {&race.add_yacc("bison", {"bison"}),
                &race.add_generated("top_down", {"--top-down"})};
  for (const auto& [mix, input] : named_inputs(specification.grammar, path.stem())) {
    race.run(input);
    fmt::print("| {} | {} |", path.stem().string(), mix);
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
      "| Grammar | Tokens | C, locations | C, own macro | C++ variants | C++ variants, locations | "
      "Top-down "
      "|\n|-|-|-|-|-|-|-|\n");
  race_interfaces(kit::source_path("bench/grammars/json.y"), true);
  race_interfaces(kit::source_path("bench/grammars/clike.y"), false);
  if (!kit::corpus_path().empty()) race_interfaces(kit::corpus_path() / "postgresql.y", false);
}

}  // namespace takin::bench
