// What deciders cost: time as the input grows, memory, and Bison's GLR parser beside them.
#include <fmt/core.h>

#include <functional>

#include "kit/grammars.h"
#include "race.h"
#include "sections.h"
#include "tools/sampling/sampler.h"

namespace takin::bench {
namespace {

struct Workload {
  const char* label;
  const char* path;
  std::function<Sentence(const Grammar&, std::size_t)> input;  // Of about this many tokens.
  bool suits_glr = true;  // On some inputs it runs out of memory or takes exponential time.
};

// Each part is repeated as often as its number says, and then comes the end of input.
Sentence repeated(const Grammar& grammar,
                  const std::vector<std::pair<const char*, std::size_t>>& parts) {
  Sentence input;
  for (const auto& [words, count] : parts) {
    const Sentence part = kit::sentence_from(grammar, words);
    for (std::size_t i = 0; i < count; ++i) input.insert(input.end(), part.begin(), part.end());
  }
  input.push_back(end_token);
  return input;
}

Sentence many_statements(const Grammar& grammar, std::size_t length) {
  Sampler sampler(grammar, 1);
  const SymbolId semicolon = kit::sentence_from(grammar, ";").front();
  Sentence input;
  while (input.size() < length) {
    const Sentence statements = sampler.sample(100);
    input.insert(input.end(), statements.begin(), statements.end());
    input.push_back(semicolon);
  }
  input.back() = end_token;
  return input;
}

Sentence nested_arrows(const Grammar& grammar, std::size_t depth) {
  return repeated(grammar, {{"( id , id =", depth}, {"id", 1}, {") => id", depth}});
}

Sentence shallow_arrows(const Grammar& grammar, std::size_t length) {
  Random random(1);
  Sentence input;
  while (input.size() < length) {
    const Sentence one = nested_arrows(grammar, 1 + random.below(6));
    input.insert(input.end(), one.begin(), one.end());
  }
  return input;
}

void race_lookahead(const Workload& workload) {
  const Specification specification =
      kit::read_specification(kit::read_file(kit::source_path("tests/cases") / workload.path));
  Race race(specification, false);
  const auto& takin = race.add_yacc("takin", {kit::takin_path(), "bison"}, "%define lr.type auto");
  const auto* glr = workload.suits_glr ? &race.add_yacc("glr", {"bison"}, "%glr-parser") : nullptr;
  fmt::print("| {} |", workload.label);
  for (const std::size_t length : {100'000U, 1'000'000U}) {
    race.run(workload.input(specification.grammar, length));
    fmt::print(" {:.1f} ns, {} kB |", takin.nanoseconds_per_token, takin.largest_allocation / 1000);
  }
  fmt::print(" {} |\n", glr == nullptr ? "not run"
                                       : fmt::format("{:.1f}", glr->nanoseconds_per_token /
                                                                   takin.nanoseconds_per_token));
}

}  // namespace

void time_lookahead() {
  fmt::print(
      "Time per token and largest allocation, and at the larger size Bison's GLR time over "
      "ours:\n\n"
      "| Input | 10^5 tokens | 10^6 tokens | GLR over takin |\n|-|-|-|-|\n");
  const std::vector<Workload> workloads{
      {"`rescan`, one scan to the end", "lr-regular/rescan.bnf",
       [](const Grammar& grammar, std::size_t n) {
         return repeated(grammar, {{"q", 1}, {"a", n}, {"x", 1}});
       }},
      {"`intro`, many statements", "lr-regular/intro.bnf", many_statements},
      {"`intro`, one condition", "lr-regular/intro.bnf",
       [](const Grammar& grammar, std::size_t n) {
         return repeated(grammar,
                         {{"if", 1}, {"a + ( b * 1 ) -", n / 8}, {"a == b then goto a", 1}});
       },
       false},
      {"`arrow_defaults`, nested up to 6 deep", "field/arrow_defaults.bnf", shallow_arrows},
      {"`arrow_defaults`, all one nest", "field/arrow_defaults.bnf",
       [](const Grammar& grammar, std::size_t n) { return nested_arrows(grammar, n / 7); }, false},
  };
  for (const Workload& workload : workloads) race_lookahead(workload);
}

}  // namespace takin::bench
