#include "reference/prefixes.h"

#include "analysis/ambiguity/all_parses.h"
#include "analysis/lr/construction.h"

namespace takin::reference {

Prefixes::Prefixes(const Grammar& grammar)
    : grammar_(grammar),
      automaton_(
          lr::resolve(grammar, lr::construct(grammar, lr::Construction::canonical_lr1)).automaton) {
}

std::size_t Prefixes::first_error(const Sentence& input) const {
  const ambiguity::AllParses all = ambiguity::all_parses(grammar_, automaton_, input, 1);
  return all.parses.empty() ? all.position : input.size() + 1;
}

Sentence Prefixes::next_tokens(const Sentence& input, std::size_t length) const {
  Sentence prefix(input.begin(), input.begin() + static_cast<std::ptrdiff_t>(length));
  Sentence tokens;
  const bool can_end = first_error(prefix) > length;
  prefix.push_back(end_token);
  for (const SymbolId token : grammar_.terminals()) {
    prefix.back() = token;
    if (first_error(prefix) > length) tokens.push_back(token);
  }
  if (can_end) tokens.push_back(end_token);
  return tokens;
}

}  // namespace takin::reference
