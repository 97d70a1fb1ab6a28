// Items that compete for a lookahead, followed one token at a time until they part or reach k.
//
// SLR(k), LALR(k), LL(k) and PLR(k) differ only in which items compete. Here an item's lookaheads
// are those of its LR(0) state, or with no state given, those of FOLLOW_k;
// analysis/classes/carrying.h tells whether a conflict that remains also happens on a single stack.
#pragma once

#include "analysis/classes/matcher.h"
#include "analysis/lr/automaton.h"
#include "base/interner.h"

namespace takin::classes {

struct ItemConflict {
  lr::StateId state;  // None stands for every state that has the items.
  StringId lookahead;
  std::vector<std::vector<ItemId>> sides;  // Items on one side do not compete.
};

enum class Context : std::uint8_t { anywhere, of_state };

class Narrower {
public:
  Narrower(const Grammar& grammar, const lr::Automaton& lr0, Context context, Matcher& matcher,
           Strings& strings, Meter& meter);

  // Appends the conflicts on k tokens that continue `conflict`, until `found` holds `most`.
  void narrow(const ItemConflict& conflict, std::size_t k, std::size_t most,
              std::vector<ItemConflict>& found);

private:
  // The tokens that can come after a string, which itself comes after the left side of an item.
  enum class QuestionId : std::uint32_t {};

  void add_next(lr::StateId state, ItemId item, StringId string, TokenSet& next);
  QuestionId ask(lr::StateId state, ItemId item, StringId string);
  void expand(QuestionId question, TokenSet& next, std::vector<QuestionId>& includes);
  void solve();

  const Grammar* grammar_;
  const lr::Automaton* lr0_;
  Context context_;
  Matcher* matcher_;
  Strings* strings_;
  Meter* meter_;
  Rows<lr::StateId, lr::StateId> predecessors_;
  Rows<SymbolId, ItemId> expecting_;  // The items with each nonterminal after the dot.
  Interner<QuestionId, std::uint32_t> questions_;
  IdVector<QuestionId, TokenSet> answers_;
};

}  // namespace takin::classes
