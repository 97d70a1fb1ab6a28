#include "grammar/lexer/closing.h"

#include <fmt/core.h>

#include <bit>

#include "base/regular/subsets.h"
#include "base/text.h"
#include "grammar/lexer/pattern.h"

namespace takin::lexer {
namespace {

bool has_group(const regular::Regex& regex, std::size_t number) {
  return std::ranges::any_of(regex, [&](const regular::Term& term) {
    return !term.is_in_lookahead && (term.groups & group_bit(number)) != 0;
  });
}

std::uint32_t groups_in(const Closing& closing) {
  std::uint32_t groups = 0;
  for (const std::size_t item : closing.items) {
    if (item >= Closing::group_base) groups |= group_bit(item - Closing::group_base);
  }
  return groups;
}

}  // namespace

Closing read_closing(const Source& source, Span span, const regular::Regex& opening,
                     Diagnostics& diagnostics) {
  constexpr std::string_view names = "tnvfr\\\"'";
  constexpr std::string_view values = "\t\n\v\f\r\\\"'";
  const std::string_view text = source.text(span);
  Closing closing{span};
  if (text.empty()) diagnostics.error({span.begin - 1, span.end + 1}, "the closing text is empty");
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '\\' || at + 1 == text.size()) {
      closing.items.push_back(static_cast<unsigned char>(text[at]));
      continue;
    }
    const Span escape = Span::between(span.begin + at, span.begin + at + 2);
    const char letter = text[++at];
    if (const std::size_t i = names.find(letter); i != std::string_view::npos) {
      closing.items.push_back(static_cast<unsigned char>(values[i]));
    } else if (!is_digit(letter) || letter == '0') {
      diagnostics.error(escape, "unknown escape in a closing text")
          .help(R"(it takes \1 to \7 for the pattern's groups, and \n \r \t \v \f \\ \")");
    } else if (const auto number = static_cast<std::size_t>(letter - '0');
               has_group(opening, number)) {
      closing.items.push_back(static_cast<std::uint16_t>(Closing::group_base + number));
    } else {
      diagnostics.error(escape, fmt::format("the pattern has no group {}", number))
          .help("each ( starts a group, but for (?: and those of a lookahead");
    }
  }
  return closing;
}

std::optional<regular::Dfa> track_groups(const Pattern& pattern,
                                         std::span<const regular::Letter> alphabet, Budget& budget,
                                         std::size_t most_states, Diagnostics& diagnostics) {
  const std::uint32_t wanted = groups_in(*pattern.until);
  regular::Subsets subsets(budget);
  Interner<regular::StateId, std::uint32_t> states;  // A subset, and the groups.
  states.intern(std::array{raw(subsets.start(std::array{subsets.add(pattern.regex)})), 0U});
  regular::Dfa dfa;
  while (dfa.size() < states.size()) {
    const auto id = id_at<regular::StateId>(dfa.size());
    const regular::StateId subset{states[id][0]};
    regular::State state{states[id][1]};
    for (const regular::Letter letter : alphabet) {
      std::uint32_t of_some = 0;
      std::uint32_t of_all = wanted;
      for (const regular::Term* term : subsets.readers(subset, letter)) {
        of_some |= term->groups & wanted;
        of_all &= term->groups;
      }
      if (const std::uint32_t doubtful = of_some & ~of_all; doubtful != 0) {
        diagnostics
            .error(pattern.span, fmt::format("a character here can be both in group {} and outside "
                                             "it, so the closing text is not clear",
                                             std::countr_zero(doubtful)))
            .help(R"(say where the group stops, as in (\w+)(?!\w).* for (\w+).*)");
        return std::nullopt;
      }
      const std::array target{raw(subsets.after(subset, letter)), of_some};
      state.edges.push_back({letter, states.intern(target).id});
    }
    if (budget.is_spent() || states.size() > most_states) {
      diagnostics.error(pattern.span, "this opening makes the lexer's DFA too large");
      return std::nullopt;
    }
    dfa.add(std::move(state));
  }
  return minimise(dfa).dfa;
}

}  // namespace takin::lexer
