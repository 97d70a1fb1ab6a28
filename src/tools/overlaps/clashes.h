// Texts in which one token takes what could be another, whatever the parser expects.
//
// Every two tokens that match the same text are found. Where the winner matches more than the
// loser, the rest must be spelled by tokens that can follow the loser; up to three are tried, each
// with a few short texts. The lexer's own matcher confirms each clash.
#pragma once

#include "analysis/next_tokens.h"

namespace takin::overlaps {

struct Clash {
  ModeId mode;
  std::size_t winner;  // These two index the lexicon's patterns.
  std::size_t loser;
  std::string text;
  std::size_t taken;  // How much of the text the winner takes.
  Sentence lost;      // What else the text could be: the loser's token, and any after it.
};

// A few for each two patterns, the fewest tokens first. Left out are a keyword against its word
// pattern, and words that only want a space between them. `lexicon` has tables with all endings.
[[nodiscard]] std::vector<Clash> find_clashes(const Lexicon& lexicon,
                                              const analysis::NextTokens& next_tokens,
                                              Budget& budget);

}  // namespace takin::overlaps
