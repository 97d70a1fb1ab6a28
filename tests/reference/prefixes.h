// Where an input goes wrong, by trying all paths of the canonical LR(1) automaton. It knows nothing
// of deciders, plans or the runtime.
#pragma once

#include "analysis/lr/automaton.h"

namespace takin::reference {

class Prefixes {
public:
  explicit Prefixes(const Grammar& grammar);

  // The position of the first token that no sentence can have. Past the end for a sentence.
  [[nodiscard]] std::size_t first_error(const Sentence& input) const;
  // What can follow the first `length` tokens, with the end of input last.
  [[nodiscard]] Sentence next_tokens(const Sentence& input, std::size_t length) const;

private:
  const Grammar& grammar_;
  lr::Automaton automaton_;
};

}  // namespace takin::reference
