#include "grammar/lexer/warnings.h"

#include <fmt/core.h>

#include "grammar/lexer/examples.h"
#include "grammar/lexer/greed.h"
#include "grammar/lexer/tables.h"
#include "grammar/words.h"

namespace takin::lexer {
namespace {

// Empty if it finds none.
std::string shortest_match(const Pattern& pattern, std::string_view bytes, Budget& budget) {
  if (pattern.is_literal) return pattern.text;
  const std::vector<std::string> texts =
      LonePattern(pattern.regex, budget).shortest_matches(bytes, 1);
  return texts.empty() ? "" : texts[0];
}

void warn_of_hidden_patterns(const Grammar& grammar, const Lexicon& lexicon,
                             const LexerTables& tables, Diagnostics& diagnostics) {
  const auto texts = example_texts(lexicon, tables);
  const std::string bytes = legible_classes(tables);
  Budget budget(most_steps);
  for (std::size_t i = 0; i < texts.size(); ++i) {
    if (!texts[i].empty()) continue;
    const Pattern& pattern = lexicon.patterns[i];
    Diagnostic& warning = diagnostics.warn(Warning::other, pattern.span,
                                           describe_pattern(grammar, pattern) + " can never match");
    const std::uint32_t number = winner_of(tables, tables.starts[raw(pattern.modes.front())],
                                           shortest_match(pattern, bytes, budget));
    if (number == 0) continue;
    const Pattern& winner = lexicon.patterns[number - 1];
    warning.note(winner.span, describe_pattern(grammar, winner) + " takes its text first");
  }
}

void warn_of_tokens_without_patterns(const Grammar& grammar, const Lexicon& lexicon,
                                     Diagnostics& diagnostics) {
  TokenSet matched = grammar.no_tokens();
  for (const Pattern& pattern : lexicon.patterns) {
    if (pattern.token != none<SymbolId>) matched.insert(pattern.token);
  }
  for (const SymbolId token : grammar.terminals()) {
    if (matched.contains(token) || grammar.uses_of(token).empty()) continue;
    if (lexicon.layout.makes(token)) continue;
    const Symbol& symbol = grammar[token];
    const auto returns_it = [&](const Pattern& one) {
      return action_mentions(one, "return") && action_mentions(one, symbol.name);
    };
    if (std::ranges::any_of(lexicon.patterns, returns_it)) continue;
    diagnostics
        .warn(Warning::other, symbol.span, symbol.name + " can never match: it has no pattern")
        .help(fmt::format("write %token {0} /regex/ or %token {0} \"text\"", symbol.name));
  }
}

}  // namespace

std::string describe_pattern(const Grammar& grammar, const Pattern& pattern) {
  if (pattern.token == none<SymbolId>) return "this %skip pattern";
  return pattern.is_literal ? display_name(grammar, pattern.token)
                            : "the pattern of " + grammar[pattern.token].name;
}

void warn_of_patterns(const Grammar& grammar, const Lexicon& lexicon, const LexerTables& tables,
                      Diagnostics& diagnostics) {
  warn_of_hidden_patterns(grammar, lexicon, tables, diagnostics);
  warn_of_tokens_without_patterns(grammar, lexicon, diagnostics);
  warn_of_greedy_patterns(grammar, lexicon, tables, diagnostics);
}

}  // namespace takin::lexer
