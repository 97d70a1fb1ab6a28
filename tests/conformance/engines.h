// Everything that executes a parser's tables, behind one interface.
#pragma once

#include "conformance/case.h"
#include "kit/runs.h"

namespace takin::conformance {

// Between two tokens, for every engine.
constexpr std::uint32_t most_reductions = 50'000;

// What an engine makes of an input.
struct Answer {
  kit::Outcome outcome = kit::Outcome::accepted;
  std::vector<RuleId> reductions = {};
  // Of a rejection.
  std::size_t first_bad_token = 0;
  std::set<SymbolId> expected = {};
};

struct Job {
  const Case* subject;
  bool scans_in_reverse;
  std::vector<Sentence> inputs;
};

// For each job, an answer for each input. Engines take many jobs at once, since they are slow to
// start.
using Answers = std::vector<std::vector<Answer>>;

[[nodiscard]] Answers run_native(std::span<const Job> jobs);

// The WebAssembly and the tables in the page of `takin report`, run by the page's own script.
[[nodiscard]] Answers run_pages(std::span<const Job> jobs);

enum class Language : std::uint8_t { c, cxx };

// Whether a generated parser needs parse.lac to list exact tokens. With that, it leaves out the
// reductions that the runtime makes on a bad token.
[[nodiscard]] bool needs_lac(const Case& subject);

// Reading the standard library for each C++ parser would take longer than all the rest. So each
// gets a namespace for its names, and its macros are undefined after it.
[[nodiscard]] std::string as_one_unit(const kit::Scratch& scratch, const kit::Command& sources);

[[nodiscard]] Answers run_generated(std::span<const Job> jobs, Language language,
                                    const std::string& back_end);

}  // namespace takin::conformance
