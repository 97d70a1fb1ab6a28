// How long the generators themselves take, and in how much memory.
#include <fmt/core.h>

#include <algorithm>
#include <regex>
#include <set>

#include "kit/grammars.h"
#include "measure.h"
#include "sections.h"

namespace takin::bench {
namespace {

using kit::operator+;

struct Cost {
  double seconds = 1e9;
  double mebibytes = 0;
};

// The generators take turns, and each time is the best of as many rounds as fit in a few seconds.
std::vector<Cost> costs_of(const std::vector<kit::Command>& generators,
                           const std::filesystem::path& grammar) {
  constexpr double seconds_allowed = 5;
  constexpr int most_rounds = 15;
  const kit::Command arguments{"-d", "-o", "p.c", grammar};
  std::vector<Cost> costs(generators.size());
  double spent = 0;
  for (int round = 0; round < most_rounds && spent < seconds_allowed; ++round) {
    for (std::size_t i = 0; i < generators.size(); ++i) {
      const kit::Command command = generators[i] + arguments;
      // The program that measures memory takes as long to start as a small grammar takes in all.
      const Measured run =
          round == 0 ? measure(command) : Measured{kit::Scratch().run(command), costs[i].mebibytes};
      if (run.result.status != 0) throw std::runtime_error(run.result.err);
      costs[i] = {std::min(costs[i].seconds, run.result.wall_seconds), run.mebibytes};
      spent += run.result.wall_seconds;
    }
  }
  return costs;
}

kit::Command takin_bison() {
  return {kit::takin_path(), "bison"};
}

// byacc silently misreads Bison's extensions.
std::string posix_form(const std::filesystem::path& grammar) {
  const std::string text =
      kit::write_yacc(kit::read_specification(kit::read_file(grammar)), [](RuleId) { return ""; });
  return std::regex_replace(text, std::regex("%precedence"), "%nonassoc");
}

// A choice of several copies of a grammar in POSIX form, which share no symbol.
std::string multiplied(const std::string& grammar, int copies) {
  const std::size_t start = grammar.find("%start ");
  const std::size_t rules = grammar.find("%%\n");
  const std::string declarations =
      std::regex_replace(grammar.substr(0, start), std::regex(R"((%token \w+) \d+)"), "$1");
  const std::regex symbol(R"(\b[Tn]\d+\b)");
  std::string head;
  std::string body;
  for (int copy = 0; copy < copies; ++copy) {
    const auto renamed = [&](const std::string& text) {
      return std::regex_replace(text, symbol, fmt::format("$&_{}", copy));
    };
    head += renamed(declarations) + fmt::format("%token COPY{}\n", copy);
    body += fmt::format("all: COPY{} {};\n{}", copy,
                        renamed(grammar.substr(start + 7, rules - start - 8)),
                        renamed(grammar.substr(rules + 3)));
  }
  return head + "%%\n" + body;
}

void time_headline(const std::filesystem::path& grammar) {
  const auto costs = costs_of({{"bison"}, takin_bison()}, grammar);
  fmt::print("| PostgreSQL's grammar | Seconds | Bison's time over it | Peak MiB |\n|-|-|-|-|\n");
  for (std::size_t i = 0; i < costs.size(); ++i) {
    fmt::print("| {} | {:.3f} | {:.1f} | {:.1f} |\n", i == 0 ? "Bison" : "takin", costs[i].seconds,
               costs[0].seconds / costs[i].seconds, costs[i].mebibytes);
  }
}

void time_corpus() {
  fmt::print(
      "\n| Grammar | takin, LALR ms | Bison's time over it | byacc's | takin, IELR ms | Bison's "
      "time over it |\n|-|-|-|-|-|-|\n");
  std::set<std::filesystem::path> grammars;
  for (const auto& entry : std::filesystem::directory_iterator(kit::corpus_path())) {
    if (entry.path().extension() == ".y") grammars.insert(entry.path());
  }
  const kit::Command ielr{"-Dlr.type=ielr"};
  const kit::Scratch scratch;
  for (const std::filesystem::path& grammar : grammars) {
    scratch.write("g.y", posix_form(grammar));
    const auto lalr = costs_of({takin_bison(), {"bison"}, {"byacc"}}, scratch / "g.y");
    const auto minimal =
        costs_of({takin_bison() + ielr, kit::Command{"bison"} + ielr}, scratch / "g.y");
    fmt::print("| {} | {:.1f} | {:.1f} | {:.1f} | {:.1f} | {:.1f} |\n", grammar.stem().string(),
               1e3 * lalr[0].seconds, lalr[1].seconds / lalr[0].seconds,
               lalr[2].seconds / lalr[0].seconds, 1e3 * minimal[0].seconds,
               minimal[1].seconds / minimal[0].seconds);
  }
}

void time_growth(const std::filesystem::path& grammar) {
  fmt::print("\n| Copies | takin, seconds | Peak MiB | Bison, seconds | Peak MiB |\n|-|-|-|-|-|\n");
  const std::string one = posix_form(grammar);
  const kit::Scratch scratch;
  for (const int copies : {1, 3, 10}) {
    scratch.write("g.y", multiplied(one, copies));
    const auto costs = costs_of({takin_bison(), {"bison"}}, scratch / "g.y");
    fmt::print("| {} | {:.2f} | {:.0f} | {:.2f} | {:.0f} |\n", copies, costs[0].seconds,
               costs[0].mebibytes, costs[1].seconds, costs[1].mebibytes);
  }
}

}  // namespace

void time_generation() {
  if (kit::corpus_path().empty()) return;
  const std::filesystem::path postgresql = kit::corpus_path() / "postgresql.y";
  time_headline(postgresql);
  time_corpus();
  time_growth(postgresql);
}

}  // namespace takin::bench
