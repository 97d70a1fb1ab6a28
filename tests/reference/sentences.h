// Every short sentence with its parses, by rewriting. It knows nothing of LR automata.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "grammar/grammar.h"

namespace takin::reference {

// The rules of a parse tree, in the order that a bottom-up parser reduces them.
using Parse = std::vector<RuleId>;

// Sentences of at most `length` tokens, each with its one parse or with two of its parses.
// Precedence is ignored.
[[nodiscard]] std::map<Sentence, std::set<Parse>> short_sentences(const Grammar& grammar,
                                                                  std::size_t length);

// Every string of at most `length` tokens that input can hold.
[[nodiscard]] std::vector<Sentence> all_strings(const Grammar& grammar, std::size_t length);

// Whether `parse`, read backwards, is a rightmost derivation of `sentence`.
[[nodiscard]] bool derives(const Grammar& grammar, const Parse& parse, const Sentence& sentence);

}  // namespace takin::reference
