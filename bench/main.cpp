#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <span>

#include "kit/process.h"
#include "sections.h"

int main(int argc, char** argv) try {
  using Section = std::pair<std::string_view, void (*)()>;
  const auto sections = std::to_array<Section>({
      {"parsers", takin::bench::time_parsers},
      {"interfaces", takin::bench::time_interfaces},
      {"unrestricted", takin::bench::time_unrestricted},
      {"text", takin::bench::time_text},
      {"real-text", takin::bench::time_real_text},
      {"recovery", takin::bench::time_recovery},
      {"ambiguous", takin::bench::time_ambiguous_texts},
      {"generation", takin::bench::time_generation},
      {"lookahead", takin::bench::time_lookahead},
      {"forks", takin::bench::time_forks},
      {"conflicts", takin::bench::time_conflicts},
      {"report", takin::bench::time_report},
      {"counterexamples", takin::bench::time_counterexamples},
  });
  const std::vector<std::string_view> wanted(argv + 1, argv + argc);
  for (const std::string_view name : wanted) {
    if (std::ranges::count(sections, name, &Section::first) > 0) continue;
    fmt::print(stderr, "usage: scripts/bench [SECTION]...\nsections:");
    for (const Section& section : sections) fmt::print(stderr, " {}", section.first);
    fmt::print(stderr, "\n");
    return 2;
  }
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  if (takin::kit::corpus_path().empty()) {
    fmt::print("TAKIN_CORPUS names no folder, so the real grammars are skipped.\n\n");
  }
  for (const auto& [name, run] : sections) {
    if (wanted.empty() ? name == "counterexamples" : std::ranges::count(wanted, name) == 0) {
      continue;
    }
    run();
    fmt::print("\n");
  }
  return 0;
} catch (const std::exception& failure) {
  fmt::print(stderr, "takin_bench: {}\n", failure.what());
  return 1;
}
