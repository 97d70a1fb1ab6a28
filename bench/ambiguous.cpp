// `takin parse` on ambiguous grammars, and a second time on grammars that take long to analyse.
#include <fmt/core.h>

#include "measure.h"
#include "sections.h"

namespace takin::bench {

void time_ambiguous_texts() {
  struct Trial {
    const char* title;
    const char* rules;
    const char* words;
    std::size_t rounds;
  };
  constexpr const char* dangling = "all: s*; s: 'i' s | 'i' s 'e' s | 'x' ';';";
  const kit::Scratch scratch;
  fmt::print("| Text | Seconds | Peak MiB |\n|-|-|-|\n");
  for (const Trial& trial :
       {Trial{"`e: e e e \\| e e \\| 'n'`, 300 tokens", "e: e e e | e e | 'n';", "n", 300},
        {"Dangling else, 2.5 million tokens, all statements ambiguous", dangling, "iix;ex;",
         357'143},
        {"The same length, as one chain of `else if`", dangling, "ix;e", 625'000}}) {
    scratch.write("g.y", fmt::format("%define parse.ambiguity first %skip / / %% {}", trial.rules));
    std::string text;
    for (std::size_t i = 0; i < trial.rounds; ++i) text += trial.words;
    scratch.write("input", text.ends_with('e') ? text + "x;" : text);
    const auto [result, mebibytes] = measure(
        {kit::takin_path(), "parse", scratch / "g.y", scratch / "input", "--format", "none"});
    if (result.status != 0) throw std::runtime_error(result.err);
    fmt::print("| {} | {:.2f} | {:.0f} |\n", trial.title, result.cpu_seconds, mebibytes);
  }

  if (kit::corpus_path().empty()) return;
  fmt::print("\n| Grammar | First `takin parse`, seconds | Second |\n|-|-|-|\n");
  for (const std::string name : {"awk", "postgresql-plain"}) {
    const kit::Command command{"env", "TAKIN_CACHE=cache", kit::takin_path(), "parse",
                               kit::corpus_path() / (name + ".y")};
    const double first = scratch.run(command).wall_seconds;
    fmt::print("| {} | {:.2f} | {:.3f} |\n", name, first, scratch.run(command).wall_seconds);
  }
}

}  // namespace takin::bench
