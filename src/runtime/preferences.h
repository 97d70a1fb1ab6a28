// Picking one way for each part of a forest: by %dprec, and then by `parse.ambiguity first`.
//
// A preference is between whole parses of one stretch, so it loses no sentence. Parts are settled
// as each token is done, and their other ways forgotten, so the forest stays quadratic.
#pragma once

#include "runtime/derivation_order.h"

namespace takin::runtime::detail {

class Preferences {
public:
  Preferences(const Tables& tables, Forest& forest, const StackNotes& notes)
      : order(tables, forest, notes), tables_(tables), forest_(forest) {}

  // Settles the parts from `first` on. One that nothing settles gets a rival. Returns false if the
  // work passes `most_work`.
  bool settle(std::uint32_t first, std::uint64_t most_work) {
    if (forest_.other_ways.empty()) return true;
    first_ = first;
    progress_.assign(forest_.parts.size() - first, Progress::waiting);
    for (std::uint32_t part = first; part < first + progress_.size(); ++part) {
      if (progress_of(part) == Progress::waiting) enter(part);
      while (!path_.empty()) {
        if (order.work > most_work) return false;
        go_on();
      }
    }
    forest_.other_ways.clear();
    return true;
  }

  DerivationOrder order;

private:
  using Way = Forest::Way;
  enum class Progress : std::uint8_t { waiting, entered, settled };

  // A part whose ways are being gone through, each after its own parts.
  struct Visit {
    std::uint32_t part;
    Way way;
    std::uint32_t next;  // Among the other ways.
    std::uint32_t parts_tried;
    std::uint32_t first_usable;
  };

  [[nodiscard]] Progress progress_of(std::uint32_t part) const {
    return part - first_ < progress_.size() ? progress_[part - first_] : Progress::settled;
  }

  void enter(std::uint32_t index) {
    const Forest::Part& part = forest_.parts[index];
    const bool has_ways = part.way.first != nothing && !part.is_done;
    progress_[index - first_] = has_ways ? Progress::entered : Progress::settled;
    if (has_ways) path_.push_back({index, part.way, part.first_other, 0, narrow(usable_.size())});
  }

  // In a cyclic grammar, a way can lead back to a part on the path, and is then of no use. A part
  // with only such ways waits until that one is settled.
  void go_on() {
    Visit& visit = path_.back();
    while (visit.parts_tried < 2) {
      const std::uint32_t part = visit.parts_tried++ == 0 ? visit.way.first : visit.way.rest;
      if (progress_of(part) == Progress::waiting) return enter(part);
    }
    if (progress_of(visit.way.first) == Progress::settled &&
        progress_of(visit.way.rest) == Progress::settled) {
      usable_.push_back(visit.way);
    }
    if (visit.next != nothing) {
      const Forest::ListedWay& listed = forest_.other_ways[visit.next];
      visit = {visit.part, listed.way, listed.next, 0, visit.first_usable};
      return;
    }
    const bool has_usable = usable_.size() > visit.first_usable;
    if (!has_usable) ++order.work;
    if (has_usable && forest_.parts[visit.part].first_other != nothing)
      pick(visit.part, visit.first_usable);
    progress_[visit.part - first_] = has_usable ? Progress::settled : Progress::waiting;
    usable_.resize(visit.first_usable);
    path_.pop_back();
  }

  [[nodiscard]] const Tables::Preference& preference(std::uint32_t part, Way way) const {
    const std::uint32_t rule = forest_.parts[part].rule;
    return tables_.preferences[rule != nothing ? rule : forest_.parts[way.first].rule];
  }

  void pick(std::uint32_t index, std::size_t first_usable) {
    std::uint32_t top_level = 0;
    for (std::size_t i = first_usable; i < usable_.size(); ++i) {
      top_level = std::max(top_level, preference(index, usable_[i]).level);
    }
    // As in Bison, %dprec speaks only where both rules have it.
    const auto is_beaten = [&](Way way) {
      const std::uint32_t level = preference(index, way).level;
      return level != 0 && level < top_level;
    };
    constexpr std::size_t many_ways = 8;
    const bool ranks_ways = tables_.prefers_first && forest_.parts[index].rule != nothing &&
                            usable_.size() - first_usable >= many_ways;
    Way best;
    for (std::size_t i = first_usable; i < usable_.size(); ++i) {
      const Way way = usable_[i];
      if (is_beaten(way)) continue;
      if (ranks_ways) order.rank(way.first);
      if (best.first == nothing || (tables_.prefers_first && order.precedes(index, way, best)))
        best = way;
    }
    Forest::Part& part = forest_.parts[index];
    const auto consider = [&](Way way) {
      const std::uint32_t merger = preference(index, way).merger;
      const bool is_merged = merger != 0 && merger == preference(index, best).merger;
      if (way.first != best.first && !is_beaten(way) && !is_merged) part.rival = way;
    };
    if (!tables_.prefers_first) {
      for (std::uint32_t i = part.first_other; i != nothing; i = forest_.other_ways[i].next) {
        consider(forest_.other_ways[i].way);
      }
      consider(part.way);
    }
    part.way = best;
    part.first_other = nothing;
  }

  const Tables& tables_;
  Forest& forest_;
  std::uint32_t first_ = 0;
  std::vector<Progress> progress_;
  std::vector<Visit> path_;
  std::vector<Way> usable_;
};

}  // namespace takin::runtime::detail
