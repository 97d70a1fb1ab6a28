#include <gtest/gtest.h>

#include <regex>

#include "base/random.h"
#include "base/regular/reverse.h"
#include "base/regular/to_regex.h"
#include "kit/grammars.h"

namespace takin::regular {
namespace {

const std::vector<Letter> two_letters{1, 2};

TermId add_random_term(Regex& regex, Random& random, int depth) {
  using Kind = Term::Kind;
  if (depth == 0 || random.one_in(5)) {
    return regex.add({.kind = Kind::letters, .letters = {random.pick(two_letters)}});
  }
  const TermId left = add_random_term(regex, random, depth - 1);
  if (random.one_in(3)) {
    return regex.add({random.pick(std::array{Kind::star, Kind::plus, Kind::optional}), left});
  }
  const Kind kind = random.one_in(2) ? Kind::sequence : Kind::choice;
  return regex.add({kind, left, add_random_term(regex, random, depth - 1)});
}

std::regex as_std_regex(const Regex& regex) {
  std::string text = show(regex, [](std::span<const Letter> set) {
    return set.size() == 2 ? std::string(".") : std::to_string(set[0]);
  });
  std::erase(text, ' ');
  return std::regex(text);
}

template <class Iterator>
StateId state_after(const Dfa& dfa, Iterator first, const Iterator& last) {
  StateId state = start_state;
  for (; first != last; ++first) state = dfa[state].after(static_cast<Letter>(*first - '0'));
  return state;
}

TEST(Regular, EveryFormMatchesWhatStdRegexDoes) {
  std::vector<std::string> strings(1);
  for (std::size_t i = 0; strings[i].size() < 5; ++i) {
    strings.insert(strings.end(), {strings[i] + '1', strings[i] + '2'});
  }
  Random random(10);
  for (std::size_t trial = 0; trial < kit::trials(300); ++trial) {
    Regex regex;
    add_random_term(regex, random, 3);
    Budget budget(1'000'000);
    const Dfa dfa = minimise(determinise({&regex, 1}, two_letters, budget).value()).dfa;
    const Labeller backwards = reverse(dfa, {&start_state, 1}, two_letters, 0, budget).value();
    IdSet<StateId> finals(dfa.size());
    for (const StateId id : dfa.ids()) {
      if (dfa[id].output == 0) finals.insert(id);
    }
    const std::regex original = as_std_regex(regex);
    const std::regex rebuilt = as_std_regex(to_regex(dfa, start_state, finals, 10'000).value());
    for (const std::string& text : strings) {
      const bool matches = std::regex_match(text, original);
      ASSERT_EQ(finals.contains(state_after(dfa, text.begin(), text.end())), matches);
      ASSERT_EQ(backwards.answers[state_after(backwards.dfa, text.rbegin(), text.rend())][0] == 0,
                matches);
      ASSERT_EQ(std::regex_match(text, rebuilt), matches);
    }
  }
}

}  // namespace
}  // namespace takin::regular
