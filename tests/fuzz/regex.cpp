// From a pattern to its minimal DFA. The input is a byte that chooses the case and the encoding,
// the pattern, a line end, and a text.
#include <array>

#include "base/regular/dfa.h"
#include "fuzz/target.h"
#include "grammar/lexer/pattern.h"
#include "kit/grammars.h"

namespace takin::fuzz {
namespace {

using regular::Dfa;
using regular::Letter;
using regular::Regex;
using regular::Term;

constexpr std::size_t longest_text = 15;
// For each offset in a text, a bit for each offset at which a match from there ends.
using Matches = std::array<unsigned, longest_text + 1>;

Letter letter_of(char byte) {
  return static_cast<unsigned char>(byte);
}

Matches either(Matches one, const Matches& other) {
  for (std::size_t i = 0; i < one.size(); ++i) one[i] |= other[i];
  return one;
}

// `second` may be `result` itself, since matches run from left to right.
void add_sequences(Matches& result, const Matches& first, const Matches& second) {
  for (std::size_t begin = result.size(); begin-- > 0;) {
    for (std::size_t middle = begin; first[begin] >> middle != 0; ++middle) {
      if ((first[begin] >> middle & 1U) != 0) result[begin] |= second[middle];
    }
  }
}

// By the meaning of each operator, with no automaton.
Matches matches_by_definition(const Regex& regex, std::string_view text) {
  Matches empty{};
  for (std::size_t i = 0; i <= text.size(); ++i) empty[i] = 1U << i;
  IdVector<regular::TermId, Matches> all;
  for (const Term& term : regex) {
    Matches own{};
    switch (term.kind) {
      case Term::Kind::empty: own = empty; break;
      case Term::Kind::letters:
        for (std::size_t i = 0; i < text.size(); ++i) {
          if (std::ranges::binary_search(term.letters, letter_of(text[i]))) own[i] = 2U << i;
        }
        break;
      case Term::Kind::sequence: add_sequences(own, all[term.left], all[term.right]); break;
      case Term::Kind::choice: own = either(all[term.left], all[term.right]); break;
      case Term::Kind::optional: own = either(all[term.left], empty); break;
      case Term::Kind::star: add_sequences(own = empty, all[term.left], own); break;
      case Term::Kind::plus: add_sequences(own = all[term.left], all[term.left], own); break;
      case Term::Kind::followed_by:
      case Term::Kind::not_followed_by: break;
    }
    all.add(own);
  }
  return all[id_at<regular::TermId>(all.size() - 1)];
}

Matches matches_by_dfa(const Dfa& dfa, std::string_view text, lexer::Encoding encoding) {
  Matches matches{};
  for (std::size_t begin = 0; begin <= text.size(); ++begin) {
    regular::StateId state = regular::start_state;
    for (std::size_t end = begin; end <= text.size(); ++end) {
      if (dfa[state].output == 0) {
        matches[begin] |= 1U << end;
        require(encoding == lexer::Encoding::bytes || is_utf8(text.substr(begin, end - begin)),
                "a token matches only UTF-8");
      }
      if (end < text.size()) state = dfa[state].after(letter_of(text[end]));
    }
  }
  return matches;
}

void check_regex(std::string_view input) {
  constexpr std::size_t most_terms = 2000;
  const std::size_t options = take_byte(input);
  const auto letters = options % 4 == 1 ? lexer::Case::either : lexer::Case::exact;
  const auto encoding = options % 5 == 1 ? lexer::Encoding::bytes : lexer::Encoding::utf8;
  const std::size_t end = std::min(input.find('\n'), input.size());
  const std::string_view text = input.substr(std::min(end + 1, input.size()), longest_text);
  // As in a file, a slash follows the pattern.
  const Source source("pattern", std::string(input.substr(0, end)) + '/');
  Diagnostics diagnostics;
  const auto regex =
      lexer::read_pattern(source, Span::between(0, end), letters, encoding, diagnostics);
  require(regex.has_value() != diagnostics.has_errors(), "there is a regex or else an error");
  check_diagnostics(diagnostics, source);
  if (!regex || regex->size() > most_terms) return;

  std::vector<Letter> alphabet(text.size());
  std::ranges::transform(text, alphabet.begin(), letter_of);
  sort_unique(alphabet);
  Budget budget(20'000);
  const std::optional<Dfa> dfa = regular::determinise({&*regex, 1}, alphabet, budget);
  if (!dfa) return;
  const Dfa minimal = minimise(*dfa).dfa;
  require(lexer::looks_ahead(*regex) ||
              matches_by_dfa(minimal, text, encoding) == matches_by_definition(*regex, text),
          "the DFA matches what the regex means");
  require(minimise(minimal).dfa.size() == minimal.size(), "no states are left to merge");
}

// Each pattern of the examples, with its own spelling as the text.
Inputs regex_seeds() {
  Inputs seeds;
  for (const char* path : {"examples/json.y", "examples/config.y", "tests/fuzz/traced.y"}) {
    const Source source(path, read_source_file(path));
    const Specification specification = kit::read_specification(std::string(source.text()));
    for (const Pattern& pattern : specification.semantics.lexicon.patterns) {
      if (pattern.is_literal) continue;
      const std::string_view written = source.text(pattern.span);
      const std::string inside(written.substr(1, written.rfind('/') - 1));
      seeds.push_back('0' + inside + '\n' + inside);
    }
  }
  return seeds;
}

}  // namespace

Target regex_target() {
  return {"regex", check_regex, regex_seeds, 100};
}

}  // namespace takin::fuzz
