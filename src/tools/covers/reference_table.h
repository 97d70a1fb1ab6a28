// What the table of a cover must do with one token of lookahead, and whether it does.
//
// An LR(1) automaton is the reference. Its transitions on nonterminals are the nodes to start from:
// with a copy for each, a cover's cells lie between the canonical automaton's and the reference's.
// The minimal automaton will do, and has a few thousand states where the canonical one has
// millions.
//
// A cover is good if precedence and yacc's defaults pick the reference's action in each of its
// cells, and it has no conflict that the reference lacks.
#pragma once

#include <map>

#include "analysis/lr/conflicts.h"
#include "base/interner.h"
#include "tools/covers/congruence.h"

namespace takin::covers {

// What becomes of the conflicts that no copying can mend.
enum class Conflicts : std::uint8_t { refuse, keep };

class ReferenceTable {
public:
  // Precedence has not been applied to `lr1`.
  ReferenceTable(const Grammar& grammar, lr::Automaton lr1, Conflicts conflicts, Meter& meter);

  [[nodiscard]] const Transitions& nodes() const { return nodes_; }

  // A number for each node. Nodes that agree in it have the same followers among the tokens on
  // which `weak`, the original's SLR(1) or LALR(1) automaton, goes wrong.
  [[nodiscard]] IdVector<NodeId, NodeId> labels(const lr::Automaton& weak) const;

  // The rules whose order can decide a cell of a cover. Sorted.
  [[nodiscard]] std::vector<RuleId> ranked_rules(const lr::Automaton& weak) const;

  // Whether the cover's LALR(1) table is good. That takes building it.
  [[nodiscard]] bool suits_lalr(const Cover& cover) const;

private:
  friend class FollowTest;

  // `cell` is in the original's rules, before precedence, and has several actions.
  [[nodiscard]] bool allows(lr::StateId state, lr::Cell cell) const;
  void find_reached_states();
  void find_follow_sets();

  const Grammar& grammar_;
  Meter& meter_;
  lr::Automaton automaton_;
  Transitions nodes_;
  IdVector<NodeId, TokenSet> follow_;
  IdVector<lr::StateId, TokenSet> lost_shifts_;  // To precedence.
  IdSet<lr::StateId> reached_;                   // By the shifts that are left.
  std::map<std::pair<lr::StateId, SymbolId>, std::vector<RuleId>> kept_;  // By core and token.
};

// Whether the SLR(1) table of a cover is good, without building it.
//
// What follows a class is what follows any of its nodes. The reductions of a state of the cover are
// those of a state of the reference, each by the copy for a node. The longest rule's node fixes the
// others, so these *meetings* can be listed once. A merge then needs to look only at the meetings
// of the classes that gain followers, and only at those tokens.
class FollowTest {
public:
  // `classes` maps the reference's nodes to those of `graph`. `slr` is the original's automaton.
  FollowTest(const ReferenceTable& reference, const lr::Automaton& slr, const NodeGraph& graph,
             const IdVector<NodeId, NodeId>& classes);

  // Before any merge.
  [[nodiscard]] bool holds(const Congruence& finest) const;
  // Does nothing, and returns false, if the table would be good no more.
  bool try_merging(std::span<const NodeId> nodes, Congruence& congruence);

private:
  enum class MeetingId : std::uint32_t {};

  struct Class {
    TokenSet follow;
    std::vector<NodeId> members;
  };

  void add_meeting(std::span<const lr::StateId> path, RuleId rule,
                   const IdVector<NodeId, NodeId>& classes);
  [[nodiscard]] bool holds(const Congruence& congruence, std::span<const NodeId> members,
                           const TokenSet& tokens) const;

  const ReferenceTable& reference_;
  IdVector<lr::StateId, TokenSet> contested_;    // By core: the conflicts before precedence.
  Interner<MeetingId, std::uint32_t> meetings_;  // A state, and a node for each of its reductions.
  IdVector<NodeId, std::vector<MeetingId>> meetings_of_;
  IdVector<NodeId, Class> classes_;  // By representative.
};

}  // namespace takin::covers
