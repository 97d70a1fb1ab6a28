// A blunt and cheap regular envelope of the inputs that can follow an action, made from the rules.
//
// The rules that are in progress at the conflict are followed exactly, down the stacks that lead
// there. But a nonterminal that they have yet to read stands for its *local language*: the strings
// that begin and end as its yields do, and in which each letter can follow the one before. That
// takes a state for each letter, where the parser's own stacks take one for each path through the
// levels of precedence. A sharper envelope first expands nonterminals to some depth.
//
// The letters are a decider's: a group is one, and any other token is itself.
//
// After Čulik and Cohen, "LR-Regular Grammars", section 6: "modify the CF grammar so that it would
// generate a larger regular language".
#pragma once

#include <deque>
#include <map>

#include "analysis/lookahead/counter.h"
#include "analysis/lookahead/decider.h"
#include "analysis/lr/conflicts.h"
#include "base/interner.h"

namespace takin::lookahead {

// The local language of each nonterminal, as a DFA that is made on demand.
class LocalLanguages {
public:
  LocalLanguages(const Grammar& grammar, const Groups& groups);

  // Its output is 1 where a yield can end.
  [[nodiscard]] const regular::Dfa& of(SymbolId nonterminal, Budget& budget);

private:
  enum class LetterId : std::uint32_t {};
  using LetterSet = IdSet<LetterId>;

  // A symbol, or a group with its opening symbol.
  struct Part {
    SymbolId symbol;
    bool is_group;
  };

  [[nodiscard]] bool is_nullable(Part part) const;
  // What the part can begin with if `ends` is `firsts_`, or end with if it is `lasts_`.
  [[nodiscard]] const LetterSet& letters(Part part,
                                         const IdVector<SymbolId, LetterSet>& ends) const;
  bool widen(SymbolId lhs, std::span<const Part> parts, IdVector<SymbolId, LetterSet>& ends) const;
  [[nodiscard]] IdVector<LetterId, LetterSet> followers(SymbolId nonterminal, Budget& budget) const;

  const Grammar* grammar_;
  LetterSet no_letters_;
  Rows<RuleId, Part> parts_;
  IdVector<SymbolId, LetterSet> firsts_;
  IdVector<SymbolId, LetterSet> lasts_;
  IdVector<SymbolId, LetterSet> group_letters_;
  std::map<SymbolId, regular::Dfa> languages_;
};

// An NFA whose nodes are made on demand, and serve all cells.
class LocalEnvelope {
public:
  enum class Node : std::uint32_t {};
  using Nodes = std::vector<Node>;

  struct Move {
    regular::Letter letter;
    Node target;
  };

  LocalEnvelope(const Grammar& grammar, const lr::Automaton& automaton, const Brackets& brackets,
                const CountedTokens& counted);
  LocalEnvelope(const LocalEnvelope&) = delete;
  LocalEnvelope& operator=(const LocalEnvelope&) = delete;

  [[nodiscard]] const Counter& counter() const { return groups_.counter(); }

  // Where an action starts, with the cell's token unread. It may also lead to other first tokens.
  // Nonterminals are expanded to `depth`.
  [[nodiscard]] Nodes start(const lr::Cell& cell, std::size_t action, std::uint32_t depth);
  // Adds all that the nodes reach without reading.
  void close(Nodes& nodes, Budget& budget);
  // Of a node that has been in a closure.
  [[nodiscard]] std::span<const Move> moves(Node node) const { return nodes_[raw(node)].moves; }
  // Where a counter's group can end, if its opener was lone and has led to these nodes.
  [[nodiscard]] Nodes past_closer(Nodes nodes, Budget& budget);
  // Whether two closures have come to the same stack, and so can never part again.
  [[nodiscard]] bool meet(const Nodes& one, const Nodes& other) const;
  // Adds the symbols that the node is about to read, or the one that it has reduced to.
  void note_nonterminals(Node node, IdSet<SymbolId>& read, IdSet<SymbolId>& reduced) const;

private:
  enum class StatesId : std::uint32_t {};
  enum class Kind : std::uint32_t {
    rule,     // At an `item`, whose nonterminals are expanded to `depth`.
    local,    // In a `state` of the local language of a `symbol`.
    reduced,  // A `symbol` stands on one of the `states` that were on the stack at the conflict.
  };
  struct Key {
    Kind kind;
    std::uint32_t subject;  // The item or symbol.
    std::uint32_t place;    // The state or states.
    std::uint32_t depth;
    Node then;  // What comes after the rule or the symbol.
  };
  struct Expansion {
    bool is_made = false;
    Nodes silent = {};
    std::vector<Move> moves = {};
  };

  [[nodiscard]] const Key& key(Node node) const { return keys_[node].front(); }
  Node make(const Key& key);
  Node at_item(ItemId item, std::uint32_t depth, Node then);
  Node on_stack(ItemId item, std::vector<lr::StateId> states, std::size_t pops,
                std::uint32_t depth);
  Expansion expand_rule(const Key& key);
  Expansion expand_local(const Key& key, Budget& budget);
  Expansion expand_reduced(const Key& key, Budget& budget);
  const Expansion& expanded(Node node, Budget& budget);

  const Grammar* grammar_;
  const lr::Automaton* automaton_;
  Letters letters_;
  Groups groups_;
  LocalLanguages languages_;
  Rows<lr::StateId, lr::StateId> predecessors_;
  Interner<StatesId, lr::StateId> state_sets_;
  Interner<Node, Key> keys_;
  std::deque<Expansion> nodes_;
  std::vector<std::uint32_t> visits_;  // By node, the last search that has met it.
  std::uint32_t search_count_ = 0;
};

}  // namespace takin::lookahead
