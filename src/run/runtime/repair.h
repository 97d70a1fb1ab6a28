// The cheapest edits that let a parse go on.
//
// This is CPCT+, from Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR
// Parsers". Inserting or deleting a token costs 1, and keeping one costs nothing. A repair is done
// when it has kept three tokens in a row. The search goes by cost, merges the configurations that
// have the same future, and never inserts just after deleting, as the other order does the same.
#pragma once

#include <unordered_set>

#include "run/runtime/recogniser.h"

namespace takin::runtime::detail {

struct Edit {
  enum Verb : std::uint8_t { keep, remove, insert };

  Verb verb;
  std::uint32_t token = 0;  // To insert.
};

struct Repair {
  std::uint32_t position;  // Of the first token that it is about.
  std::vector<Edit> edits;

  [[nodiscard]] std::size_t cost() const {
    return static_cast<std::size_t>(std::count_if(
        edits.begin(), edits.end(), [](Edit edit) { return edit.verb != Edit::keep; }));
  }
};

class RepairSearch {
public:
  static constexpr std::uint32_t proof_length = 3;

  // `edits` are those to try, best first.
  RepairSearch(Recogniser& recogniser, const Arena& tokens, const std::vector<Edit>& edits)
      : recogniser_(recogniser), tokens_(tokens), edits_(edits) {}

  // All repairs of least cost, or none if that takes the recogniser's work past `deadline`. With a
  // `goal`, they are instead the insertions after which that token can be shifted.
  std::vector<Repair> run(const Recogniser::Stacks& stacks, std::uint32_t position,
                          std::uint64_t deadline, std::uint32_t goal = nothing) && {
    goal_ = goal;
    const std::size_t mark = recogniser_.mark();
    for (const Recogniser::Stack stack : stacks) reach({stack, position, 0, nothing, {Edit::keep}});
    std::vector<Repair> repairs;
    for (std::uint32_t tier = 0; tier < configurations_.size() && repairs.empty();) {
      for (std::uint32_t i = tier; i < configurations_.size() && recogniser_.work < deadline; ++i) {
        if (keep_token(i)) repairs.push_back(repair_to(i, position));
      }
      const std::uint32_t next_tier = narrow(configurations_.size());
      for (; tier < next_tier && repairs.empty() && recogniser_.work < deadline; ++tier)
        try_edits(tier);
      if (recogniser_.work >= deadline) break;
    }
    recogniser_.release(mark);
    return repairs;
  }

private:
  struct Configuration {
    Recogniser::Stack stack;
    std::uint32_t position;
    std::uint32_t kept;  // Since the last edit.
    std::uint32_t parent;
    Edit edit;
  };

  void reach(const Configuration& next) {
    const std::uint64_t future = (std::uint64_t{next.position} * 4 + next.kept) * 2 +
                                 (next.edit.verb == Edit::remove ? 1 : 0);
    if (seen_.insert(recogniser_.fingerprint(next.stack) + future * 0xc2b2ae3d27d4eb4f).second) {
      configurations_.push_back(next);
    }
  }

  const Recogniser::Stacks& shifted(Recogniser::Stack stack, std::uint32_t token) {
    shifted_.clear();
    recogniser_.shift(stack, token, shifted_);
    return shifted_;
  }

  // Returns whether that completes a repair.
  bool keep_token(std::uint32_t index) {
    const Configuration from = configurations_[index];
    const std::uint32_t token = goal_ != nothing ? goal_ : tokens_[from.position].symbol;
    if (shifted(from.stack, token).empty()) return false;
    if (goal_ != nothing || token == end_of_input || from.kept + 1 == proof_length) return true;
    for (const Recogniser::Stack stack : shifted_) {
      reach({stack, from.position + 1, from.kept + 1, index, {Edit::keep}});
    }
    return false;
  }

  void try_edits(std::uint32_t index) {
    const Configuration from = configurations_[index];
    const bool can_remove = goal_ == nothing && from.position + 1 < tokens_.size();
    for (const Edit edit : edits_) {
      if (edit.verb == Edit::remove && can_remove)
        reach({from.stack, from.position + 1, 0, index, edit});
      if (edit.verb == Edit::remove || from.edit.verb == Edit::remove) continue;
      for (const Recogniser::Stack stack : shifted(from.stack, edit.token)) {
        reach({stack, from.position, 0, index, edit});
      }
    }
  }

  [[nodiscard]] Repair repair_to(std::uint32_t index, std::uint32_t position) const {
    Repair repair{position, {}};
    for (; configurations_[index].parent != nothing; index = configurations_[index].parent) {
      const Edit edit = configurations_[index].edit;
      if (edit.verb != Edit::keep || !repair.edits.empty()) repair.edits.push_back(edit);
    }
    std::reverse(repair.edits.begin(), repair.edits.end());
    return repair;
  }

  Recogniser& recogniser_;
  const Arena& tokens_;
  const std::vector<Edit>& edits_;
  std::uint32_t goal_ = nothing;
  std::vector<Configuration> configurations_;  // By cost.
  std::unordered_set<std::uint64_t> seen_;
  Recogniser::Stacks shifted_;
};

}  // namespace takin::runtime::detail
