#include "grammar/lexer/explosion.h"

#include <fmt/core.h>

#include "base/regular/subsets.h"
#include "grammar/lexer/pattern.h"
#include "grammar/lexer/tables.h"
#include "grammar/lexer/warnings.h"

namespace takin::lexer {
namespace {

// Of their DFA and their conditions. Nothing if they are too many.
std::optional<std::size_t> count_states(std::span<const Pattern* const> patterns,
                                        std::span<const regular::Letter> alphabet, Budget& budget) {
  regular::Subsets subsets(budget);
  std::vector<std::uint32_t> regexes;
  for (const Pattern* pattern : patterns) regexes.push_back(subsets.add(pattern->regex));
  subsets.start(regexes);
  const std::optional<regular::Dfa> dfa = subsets.explore(alphabet, most_states);
  if (!dfa || !subsets.explore_conditions(subsets.conditions(), alphabet, most_states))
    return std::nullopt;
  return dfa->size();
}

const char* help_for(const regular::Regex& regex) {
  constexpr std::size_t many_terms = 5'000;
  if (regex.size() > many_terms) {
    return "a count copies what it repeats, and a large Unicode class takes hundreds of states: "
           "write * or +, and check the length later";
  }
  if (looks_ahead(regex)) {
    return "the DFA keeps track of each lookahead that is still open, and a lazy repetition looks "
           "ahead at all the rest: make those shorter";
  }
  return "a count after an overlapping loop, as in [ab]*a[ab]{20}, doubles it with each step";
}

void blame_literals(const Lexicon& lexicon, std::span<const Pattern* const> literals,
                    Diagnostics& diagnostics) {
  diagnostics
      .error(literals.back()->span,
             fmt::format("this literal and {} others make the lexer's DFA too large",
                         literals.size() - 1))
      .help(fmt::format(
          "a keyword takes no states if a pattern, such as that of names, matches all of it{}",
          lexicon.is_case_insensitive ? " in either case, and only its ASCII letters have a case"
                                      : ""));
}

}  // namespace

void report_explosion(const Grammar& grammar, const Lexicon& lexicon,
                      std::vector<std::size_t> members, std::span<const regular::Letter> alphabet,
                      Diagnostics& diagnostics) {
  sort_unique(members);
  std::vector<const Pattern*> literals;
  std::vector<const Pattern*> regexes;
  for (const std::size_t member : members) {
    const Pattern& pattern = lexicon.patterns[member];
    (pattern.is_literal ? literals : regexes).push_back(&pattern);
  }
  const auto blame = [&](const Pattern& pattern) -> Diagnostic& {
    return diagnostics.error(
        pattern.span, describe_pattern(grammar, pattern) + " makes the lexer's DFA too large");
  };
  Budget budget(most_steps);
  std::vector<std::pair<std::size_t, const Pattern*>> sizes;
  for (const Pattern* pattern : regexes) {
    const std::optional<std::size_t> size = count_states({&pattern, 1}, alphabet, budget);
    if (!size) {
      blame(*pattern).help(help_for(pattern->regex));
      return;
    }
    sizes.emplace_back(*size, pattern);
  }
  budget = Budget(most_steps);
  if (!literals.empty() && count_states(regexes, alphabet, budget)) {
    return blame_literals(lexicon, literals, diagnostics);
  }
  std::ranges::stable_sort(sizes, std::greater(), [](const auto& one) { return one.first; });
  Diagnostic& error = blame(*sizes[0].second);
  if (sizes.size() > 1) {
    error.note(sizes[1].second->span,
               describe_pattern(grammar, *sizes[1].second) + " is the next largest");
  }
  error.help("each fits alone, but where patterns match the same text, their states multiply");
}

}  // namespace takin::lexer
