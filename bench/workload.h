// Input for the parsers to race on.
#pragma once

#include <cstdint>

#include "grammar/grammar.h"

namespace takin::bench {

enum class Mix : std::uint8_t {
  skewed,   // A nonterminal's nth rule is picked in proportion to 1/n², as real programs repeat
            // themselves.
  uniform,  // The sentences of `takin sample`, which are harder to predict.
};

// Sentences that the LALR(1) parser accepts, each followed by the end token. None is reused.
[[nodiscard]] Sentence random_input(const Grammar& grammar, Mix mix, std::size_t length);

struct NamedInput {
  const char* name;
  Sentence input;
};

// The tokens of real files, and then the two random mixes.
[[nodiscard]] std::vector<NamedInput> named_inputs(const Grammar& grammar, const std::string& stem);

}  // namespace takin::bench
