#include "grammar/lexer/greed.h"

#include <fmt/core.h>

#include "base/text.h"
#include "grammar/lexer/examples.h"
#include "grammar/lexer/pattern.h"
#include "grammar/lexer/warnings.h"

namespace takin::lexer {
namespace {

bool is_punctuation(char c) {
  return is_ascii(c) && !is_word_character(c) && !is_space(c) && !is_control(c);
}

std::string as_pattern(std::string_view text) {
  constexpr std::string_view special = R"(\/.*+?|()[]{}^$)";
  std::string pattern;
  for (const char c : text)
    pattern += (special.find(c) == std::string_view::npos ? "" : "\\") + printable({&c, 1});
  return pattern;
}

// The text of a token of the mode, and if possible a word. Empty if the mode has no token.
std::string some_code(const Lexicon& lexicon, const LexerTables& tables, std::uint16_t start) {
  const ShortestTexts texts(tables, start);
  std::string code;
  for (const std::uint16_t state : texts.states()) {
    const std::size_t number = tables.matches[state];
    if (number == 0 || lexicon.patterns[number - 1].token == none<SymbolId>) continue;
    std::string text = texts.of(state);
    if (is_word_character(text[0])) return text;
    if (code.empty() && !is_space(text[0])) code = std::move(text);
  }
  return code;
}

class GreedCheck {
public:
  GreedCheck(const Grammar& grammar, const Lexicon& lexicon, const LexerTables& tables,
             std::size_t index, Diagnostics& diagnostics)
      : grammar_(grammar),
        lexicon_(lexicon),
        tables_(tables),
        index_(index),
        pattern_(lexicon.patterns[index]),
        diagnostics_(diagnostics) {}

  // Returns whether it has warned.
  bool run(std::uint16_t start, const std::string& code, std::string_view bytes) {
    constexpr std::size_t most_texts = 8;
    const auto is_faulty = [&](const std::string& text) {
      const bool is_delimited = is_punctuation(text.front()) && is_punctuation(text.back());
      if ((pattern_.token != none<SymbolId> && !is_delimited) || alone_.matches(text + ' ' + code))
        return false;
      const std::string opening = opening_of(text, code);
      return !opening.empty() &&
             (runs_on(start, text, code) || is_swallowed(start, text, opening, code));
    };
    return std::ranges::any_of(alone_.shortest_matches(bytes, most_texts), is_faulty);
  }

private:
  // The part after which code can stand inside the text. Empty if there is none.
  std::string opening_of(const std::string& text, const std::string& code) {
    for (std::size_t at = 1; at < text.size(); ++at) {
      if (alone_.matches(fmt::format("{} {} {}", text.substr(0, at), code, text.substr(at))))
        return text.substr(0, at);
    }
    return {};
  }

  bool runs_on(std::uint16_t start, const std::string& text, const std::string& code) {
    const std::string example = fmt::format("{0} {1} {0}", text, code);
    if (winner_of(tables_, start, example) != index_ + 1) return false;
    diagnostics_
        .warn(Warning::other, pattern_.span,
              fmt::format("{} can swallow code: it takes all of `{}`",
                          describe_pattern(grammar_, pattern_), printable(example)))
        .help("to stop at the first closing mark, make the repetition lazy: *? or +?");
    return true;
  }

  bool is_swallowed(std::uint16_t start, const std::string& text, const std::string& opening,
                    const std::string& code) {
    const std::string example = text + ' ' + code;
    const std::uint32_t number = winner_of(tables_, start, example);
    if (number == 0 || lexicon_.patterns[number - 1].token != none<SymbolId>) return false;
    diagnostics_
        .warn(Warning::other, lexicon_.patterns[number - 1].span,
              fmt::format("this %skip pattern can swallow code: it takes all of `{}`",
                          printable(example)))
        .note(pattern_.span, fmt::format("{} would end after `{}`, but the longest match wins",
                                         describe_pattern(grammar_, pattern_), printable(text)))
        .help(fmt::format("start the first pattern with (?!{})", as_pattern(opening)));
    return true;
  }

  const Grammar& grammar_;
  const Lexicon& lexicon_;
  const LexerTables& tables_;
  std::size_t index_;
  const Pattern& pattern_;
  Diagnostics& diagnostics_;
  Budget budget_{200'000};
  LonePattern alone_{pattern_.regex, budget_};
};

}  // namespace

void warn_of_greedy_patterns(const Grammar& grammar, const Lexicon& lexicon,
                             const LexerTables& tables, Diagnostics& diagnostics) {
  std::string bytes = legible_classes(tables);
  std::erase_if(bytes, [](char c) { return !is_ascii(c); });
  IdVector<ModeId, std::string> code;
  for (const std::uint16_t start : tables.starts) code.add(some_code(lexicon, tables, start));
  for (std::size_t i = 0; i < lexicon.patterns.size(); ++i) {
    const Pattern& pattern = lexicon.patterns[i];
    if (pattern.is_literal || pattern.until || !can_match_space(pattern.regex)) continue;
    GreedCheck check(grammar, lexicon, tables, i, diagnostics);
    for (const ModeId mode : pattern.modes) {
      if (!code[mode].empty() && check.run(tables.starts[raw(mode)], code[mode], bytes)) break;
    }
  }
}

}  // namespace takin::lexer
