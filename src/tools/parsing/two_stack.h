// Harris's parser for unrestricted grammars. The unread input is a second stack, onto which a
// reduction pushes its left side.
#pragma once

#include "analysis/unrestricted/derivations.h"
#include "tables/plan.h"
#include "tools/parsing/tree.h"

namespace takin::parsing {

struct Rewriting {
  enum class Outcome : std::uint8_t {
    accepted,
    rejected,
    looping,       // It would repeat the same moves for ever, so the input is no sentence.
    out_of_steps,  // It may or may not be one.
  };

  Outcome outcome = Outcome::rejected;
  unrestricted::Derivation steps;
  // Where it stopped.
  std::size_t height = 0;    // Of the stack, in symbols.
  std::size_t position = 0;  // Of the last token that it looked at.
  // The terminals that the state takes, if that token was the lookahead and did not fit.
  std::optional<std::vector<SymbolId>> expected = {};
};

// `most_steps` limits the reductions between two tokens of the input.
[[nodiscard]] Rewriting rewrite(const Grammar& grammar, const tables::ParserPlan& plan,
                                std::span<const SymbolId> input, std::uint64_t most_steps);

// The derivation graph of a sentence. A rule's right side hangs from the first symbol of its left
// side, and the others are joined to that one.
[[nodiscard]] Tree build_graph(const Grammar& grammar, std::span<const SymbolId> sentence,
                               const unrestricted::Derivation& derivation);

}  // namespace takin::parsing
