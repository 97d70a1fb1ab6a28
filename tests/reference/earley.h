// Earley's recogniser, which knows nothing of LR automata, tables or deciders.
#pragma once

#include <optional>
#include <set>

#include "grammar/grammar.h"

namespace takin::reference {

// For each prefix of the input that some sentence has, from the empty one on, the tokens that can
// follow it. The end of input is among them after a whole sentence. Precedence is ignored.
[[nodiscard]] std::vector<std::set<SymbolId>> continuations(const Grammar& grammar,
                                                            const Sentence& input);

struct Mistake {
  std::size_t position;  // Of the first token that no sentence can have there.
  Sentence expected;     // With the end of input last.
};

// Nothing for a sentence.
[[nodiscard]] std::optional<Mistake> first_mistake(const Grammar& grammar, const Sentence& input);

}  // namespace takin::reference
