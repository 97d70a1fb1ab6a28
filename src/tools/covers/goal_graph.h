// The ways in which a nonterminal A, followed by one of the strings R, can begin with a stack α.
//
// A vertex (j, B, w) is a B that starts after j symbols of α and has w after it. An edge descends
// from a rule to one of its nonterminals, and an exit is a rule that takes the rest of α and then
// shifts or reduces. This is the part of Lee and Choe's d-graph that their ⟨A, r, α, u⟩-paths use.
#pragma once

#include "grammar/first_k.h"

namespace takin::covers {

enum class VertexId : std::uint32_t {};
// The j and B of a vertex.
enum class PlaceId : std::uint32_t {};
// A position in the list of lookaheads that a graph is built for.
enum class LookaheadId : std::uint32_t {};
using Lookaheads = IdSet<LookaheadId>;

struct Place {
  std::size_t offset;
  SymbolId symbol;
};

class GoalGraph {
public:
  struct Vertex {
    PlaceId place;
    StringId follower;
  };
  struct Exit {
    VertexId from;
    ItemId item;
    StringId lookahead;
  };
  struct Tools {
    const Grammar& grammar;
    std::size_t k;
    Strings& strings;
    FirstK& first;
    Meter& meter;
  };

  // That of A itself.
  static constexpr PlaceId root{0};

  // With `needed`, vertices whose follower does not end in that symbol are left out.
  GoalGraph(const Tools& tools, SymbolId goal, const StringSet& followers,
            std::span<const SymbolId> stack, SymbolId needed = none<SymbolId>);

  [[nodiscard]] const IdVector<PlaceId, Place>& places() const { return places_; }
  [[nodiscard]] const Vertex& operator[](VertexId vertex) const { return vertices_[vertex]; }
  [[nodiscard]] std::span<const Exit> exits() const { return exits_; }
  [[nodiscard]] StringSet followers_at(PlaceId place) const;

  // Drops the exits on other lookaheads. The methods below number them as in this list.
  void restrict_to(const StringSet& lookaheads);

  // For each lookahead, the places other than the root that all its paths pass, in the order of one
  // path. These are the reductions that it makes certain: the Π relation.
  [[nodiscard]] IdVector<LookaheadId, std::vector<PlaceId>> dominators() const;

  // The followers at `place` on the paths of `lookaheads`.
  [[nodiscard]] StringSet followers_at(PlaceId place, const Lookaheads& lookaheads) const;
  // Those of them that end the outermost B there, and not one inside it by left recursion: the W of
  // Lee and Choe's (4.4) and (4.5).
  [[nodiscard]] StringSet cut(PlaceId place, const Lookaheads& lookaheads) const;

  // The rules in progress at a position of the stack where the paths of `lookahead` have the same
  // items as at an earlier one, so that the stack can grow for ever. Empty if there is none.
  [[nodiscard]] std::vector<RuleId> repeating_rules(LookaheadId lookahead) const;

private:
  struct Edge {
    VertexId from;
    ItemId item;
    VertexId to;
  };
  using Vertices = IdSet<VertexId>;

  VertexId vertex_at(std::size_t offset, SymbolId symbol, StringId follower);
  void follow_rule(VertexId from, RuleId rule, std::span<const SymbolId> stack, SymbolId needed);
  [[nodiscard]] LookaheadId number_of(const Exit& exit) const;
  [[nodiscard]] IdVector<VertexId, IdSet<PlaceId>> unavoidable_places() const;
  // What `pending` reaches along `edges` within `allowed`, not going on from the `stops`.
  [[nodiscard]] Vertices search(std::vector<VertexId> pending,
                                const Rows<VertexId, VertexId>& edges, const Vertices& allowed,
                                const Vertices& stops) const;

  const Tools* tools_;
  std::size_t stack_size_;
  std::size_t source_count_;
  IdVector<PlaceId, Place> places_;
  IdVector<PlaceId, std::vector<VertexId>> members_;
  IdVector<VertexId, Vertex> vertices_;
  IdVector<VertexId, VertexId> parents_;  // On a shortest path from a source.
  PairMap<PlaceId> place_numbers_;
  PairMap<VertexId> vertex_numbers_;
  std::vector<Edge> edges_;
  std::vector<Exit> exits_;

  StringSet lookaheads_;
  Rows<VertexId, VertexId> successors_;
  Rows<VertexId, VertexId> predecessors_;
  IdVector<VertexId, Lookaheads> reachable_;
};

}  // namespace takin::covers
