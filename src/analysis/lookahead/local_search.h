// The search for a decider on local envelopes, which is the one that can count.
//
// It is the subset construction on the envelopes of a cell's actions, as in separator.h. A counter
// adds one step. The envelope knows an opener as lone or as that of a group, but the decider sees
// only whether the input closes it. So a lone opener goes both ways: unclosed, or as a group that
// ends at some lone closer.
//
// In `f(a < b, c < d >> ::e)`, the type's reading has a group and then `::`. The comparison's can
// close its `<` only with a `>` that compares, and no operand begins with `::`.
#pragma once

#include <memory>

#include "analysis/lookahead/local_envelope.h"
#include "analysis/lookahead/separator.h"

namespace takin::lookahead {

// One serves all the cells of a table, since it keeps their counters from sharing an opener.
class LocalSearch {
public:
  // `brackets` are all the true ones.
  LocalSearch(const Grammar& grammar, const lr::Automaton& automaton, Brackets brackets);

  // Tries without a counter first. Each envelope may take `steps` from the budget. Unless it
  // `tries_all`, it has only the bluntest envelopes, and counts only what the cell's token opens.
  [[nodiscard]] Separation run(const lr::Cell& cell, std::int64_t steps, bool tries_all,
                               Budget& budget);
  [[nodiscard]] const Brackets& brackets() const { return brackets_; }
  [[nodiscard]] bool may_count(SymbolId opener) const;

private:
  // Whether true brackets are skipped, and what is counted.
  using Way = std::pair<bool, CountedTokens>;

  [[nodiscard]] std::vector<Way> ways_for(const lr::Cell& cell, bool tries_all) const;
  LocalEnvelope& envelope_for(const Way& way, Budget& budget);

  const Grammar* grammar_;
  const lr::Automaton* automaton_;
  Brackets brackets_;
  std::vector<CountedTokens> candidates_;
  std::map<Way, std::unique_ptr<LocalEnvelope>> envelopes_;
  std::vector<Counter> counters_;  // That deciders use.
};

}  // namespace takin::lookahead
