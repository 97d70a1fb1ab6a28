// The time of a move in the two-stack parser, beside that in context-free ones.
#include <fmt/core.h>

#include "analysis/findings.h"
#include "kit/grammars.h"
#include "kit/runs.h"
#include "race.h"
#include "sections.h"
#include "tables/make_plan.h"

namespace takin::bench {
namespace {

std::string repeated(std::string_view words, std::size_t count) {
  std::string text;
  for (; count > 0; --count) text.append(words) += ' ';
  return text;
}

// A move is a shift or a reduction, as Harris counts them: each symbol of a right side is shifted
// once.
std::size_t moves_for(const Grammar& grammar, const tables::ParserPlan& plan,
                      const Sentence& sentence) {
  std::size_t moves = 2;
  for (const unrestricted::Step step : kit::run({grammar, plan, UINT64_MAX}, sentence).steps) {
    moves += 1 + grammar[step.rule].rhs.size();
  }
  return moves;
}

// `words_of` gives ever longer sentences.
void time_moves(std::string_view name, const std::string& grammar_text,
                const std::function<std::string(std::size_t)>& words_of) {
  constexpr std::size_t most_moves = 10'000'000;
  const Specification specification = kit::read_specification(grammar_text);
  const Grammar& grammar = specification.grammar;
  const auto plan = tables::make_plan(grammar, analysis::choose_table(specification, {}).table,
                                      tables::DefaultReductions::accepting);
  Race race(specification, false);
  const Race::Contestant& parser = race.add_generated("takin", {});
  fmt::print("| {} |", name);
  std::size_t size = 1;
  for (std::size_t wanted = most_moves / 100; wanted <= most_moves; wanted *= 10) {
    Sentence sentence;
    std::size_t moves = 0;
    for (; moves < wanted; size += 1 + size / 16) {
      sentence = kit::sentence_from(grammar, words_of(size));
      moves = moves_for(grammar, plan, sentence);
    }
    sentence.push_back(end_token);
    Sentence input;
    for (std::size_t total = 0; total < most_moves; total += moves)
      input.insert(input.end(), sentence.begin(), sentence.end());
    race.run(input);
    fmt::print(" {:.2f} |", parser.nanoseconds_per_token * static_cast<double>(sentence.size()) /
                                static_cast<double>(moves));
  }
  fmt::print("\n");
}

}  // namespace

void time_unrestricted() {
  const auto file = [](const std::string& path) { return kit::read_file(kit::source_path(path)); };
  fmt::print(
      "Nanoseconds a move, in one sentence of about this many:\n\n| Grammar | 10^5 | 10^6 | 10^7 "
      "|\n|-|-|-|-|\n");
  time_moves("aⁿbⁿcⁿ", file("tests/cases/unrestricted/g1.bnf"),
             [](std::size_t n) { return repeated("a", n) + repeated("b", n) + repeated("c", n); });
  time_moves("Harris's binary counter", file("tests/cases/unrestricted/g7.bnf"),
             [](std::size_t n) { return repeated("0", n); });
  time_moves("`examples/table.y`, 8 columns", file("examples/table.y"),
             [](std::size_t n) { return repeated(repeated("TEXT", 8) + "\\n", n); });
  time_moves("aⁿbⁿ, context-free", "S -> a S b | a b\n",
             [](std::size_t n) { return repeated("a", 100 * n) + repeated("b", 100 * n); });
  time_moves("The same table, context-free and unchecked",
             "T -> T R '\\n' | ε\nR -> R TEXT | TEXT\n",
             [](std::size_t n) { return repeated(repeated("TEXT", 8) + "\\n", n); });
}

}  // namespace takin::bench
