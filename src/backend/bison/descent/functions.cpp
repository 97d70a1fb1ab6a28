#include "backend/bison/descent/functions.h"

#include "base/digraph.h"

namespace takin::backend {

Functions::Functions(const covers::Procedures& procedures)
    : procedures_(&procedures),
      calls_(count_calls(procedures)),
      cycles_(procedures.size()),
      inlined_(procedures.size()),
      loops_(procedures.size()) {
  ++calls_[ProcedureId{0}];
  find_cycles();
  // A caller comes before all that only it calls.
  for (const ProcedureId id : procedures.ids()) {
    const std::vector<ProcedureId>& heads = heads_[cycles_[id]];
    if (is_inlined(id) || id != heads.front()) continue;
    all_.push_back(heads);
    for (const ProcedureId head : heads) place(head, 0);
  }
}

void Functions::find_cycles() {
  std::vector<std::pair<ProcedureId, ProcedureId>> pairs;
  for (const ProcedureId id : procedures_->ids()) {
    (*procedures_)[id].for_each_path([&](const covers::Steps& steps) {
      if (!steps.empty() && steps.back().is_call())
        pairs.emplace_back(id, ProcedureId{steps.back().id});
    });
  }
  const auto tails = Rows<ProcedureId, ProcedureId>::grouped(procedures_->size(), pairs);
  for_each_component(tails, [&](std::span<const ProcedureId> members) {
    for (const ProcedureId member : members) cycles_[member] = heads_.size();
    heads_.emplace_back();
  });
  IdVector<ProcedureId, std::size_t> jumps_to(procedures_->size(), 0);
  for (const auto& [from, to] : pairs) {
    if (cycles_[from] != cycles_[to]) continue;
    --calls_[to];
    ++jumps_to[to];
  }
  for (const ProcedureId id : procedures_->ids()) {
    if (calls_[id] == 0 && jumps_to[id] == 1) {
      inlined_.insert(id);
    } else {
      heads_[cycles_[id]].push_back(id);
    }
  }
  for (const std::vector<ProcedureId>& heads : heads_) {
    if (heads.size() == 1 && jumps_to[heads[0]] > 0) loops_.insert(heads[0]);
  }
}

void Functions::place(ProcedureId id, std::size_t depth) {
  constexpr std::size_t deepest = 4;
  const covers::Procedure& procedure = (*procedures_)[id];
  procedure.for_each_path([&](const covers::Steps& steps) {
    for (const covers::Step step : steps) {
      const ProcedureId callee{step.id};
      if (!step.is_call()) continue;
      const covers::Procedure& part = (*procedures_)[callee];
      const bool fits = !part.is_whole && calls_[callee] == 1 && cycles_[callee] != cycles_[id] &&
                        heads_[cycles_[callee]].size() == 1 && depth < deepest &&
                        raw(callee) > raw(id) &&
                        (part.levels == 1 || step.level == covers::Step::own_level);
      if (fits) inlined_.insert(callee);
      if (fits || is_inlined_within_cycle(callee))
        place(callee, depth + (procedure.cases.empty() ? 0 : 1));
    }
  });
}

}  // namespace takin::backend
