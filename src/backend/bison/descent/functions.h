// Which procedures become functions, and which stand inside another's.
//
// A whole nonterminal has a function. A part of one stands where it is called, if that is one
// place. A call in last place that leads back to its caller must be a jump, or a flat list would
// nest.
#pragma once

#include "tools/covers/procedures.h"

namespace takin::backend {

class Functions {
public:
  using ProcedureId = covers::ProcedureId;

  explicit Functions(const covers::Procedures& procedures);

  // Each has one procedure, or several that jump to one another.
  [[nodiscard]] const std::vector<std::vector<ProcedureId>>& all() const { return all_; }
  [[nodiscard]] bool is_inlined(ProcedureId id) const { return inlined_.contains(id); }
  // Whether it goes there by a jump, if it calls `to` in last place.
  [[nodiscard]] bool jumps(ProcedureId from, ProcedureId to) const {
    return cycles_[from] == cycles_[to] && !is_inlined_within_cycle(to);
  }
  // Whether it is the one procedure of its cycle that is jumped to.
  [[nodiscard]] bool is_loop(ProcedureId id) const { return loops_.contains(id); }
  [[nodiscard]] bool is_called(ProcedureId id) const { return calls_[id] > 0; }

private:
  [[nodiscard]] bool is_inlined_within_cycle(ProcedureId id) const {
    return is_inlined(id) && calls_[id] == 0;
  }
  void find_cycles();
  void place(ProcedureId id, std::size_t depth);

  const covers::Procedures* procedures_;
  IdVector<ProcedureId, std::size_t> calls_;  // Not counting jumps.
  IdVector<ProcedureId, std::size_t> cycles_;
  std::vector<std::vector<ProcedureId>> heads_;  // Of each cycle, those that code must go to.
  IdSet<ProcedureId> inlined_;
  IdSet<ProcedureId> loops_;
  std::vector<std::vector<ProcedureId>> all_;
};

}  // namespace takin::backend
