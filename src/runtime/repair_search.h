// The cheapest edits that let a parse go on.
//
// This is CPCT+, from Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR
// Parsers". Inserting or deleting a token costs 1, and keeping one costs nothing. A repair is done
// when it has kept three tokens in a row. The search goes by cost, merges the configurations that
// have the same future, and never inserts just after deleting, as the other order does the same.
#pragma once

#include <unordered_set>

#include "runtime/recogniser.h"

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

  // `edits` are those to try, best first. With a `goal`, a repair is instead the insertions after
  // which that token can be shifted.
  RepairSearch(Recogniser& recogniser, const std::vector<Token>& tokens,
               const std::vector<Edit>& edits, const Recogniser::Stacks& stacks,
               std::uint32_t position, std::uint32_t goal = nothing)
      : recogniser_(recogniser), tokens_(tokens), edits_(edits), position_(position), goal_(goal) {
    for (const Recogniser::Stack stack : stacks) reach({stack, position, 0, nothing, {Edit::keep}});
  }
  RepairSearch(const RepairSearch&) = delete;
  RepairSearch& operator=(const RepairSearch&) = delete;
  ~RepairSearch() { recogniser_.release(mark_); }

  // All repairs of the least cost that no call has given yet, best first. None if the search
  // takes more than `budget` moves.
  std::vector<Repair> next(std::uint64_t budget) {
    const std::uint64_t deadline = recogniser_.work + budget;
    std::vector<Repair> repairs;
    while (repairs.empty() && edited_ < configurations_.size() && recogniser_.work < deadline) {
      while (edited_ < kept_ && recogniser_.work < deadline) try_edits(edited_++);
      for (; kept_ < configurations_.size() && recogniser_.work < deadline; ++kept_) {
        if (keep_token(kept_)) repairs.push_back(repair_to(kept_));
      }
    }
    const auto rank = [&](const Repair& repair) {
      return std::find_if(edits_.begin(), edits_.end(), [&](Edit edit) {
        return !repair.edits.empty() && edit.verb == repair.edits[0].verb &&
               edit.token == repair.edits[0].token;
      });
    };
    std::stable_sort(repairs.begin(), repairs.end(), [&](const Repair& one, const Repair& other) {
      return rank(one) < rank(other);
    });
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
    shifted_.assign(1, stack);
    if (!recogniser_.insert(shifted_, token)) shifted_.clear();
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

  [[nodiscard]] Repair repair_to(std::uint32_t index) const {
    Repair repair{position_, {}};
    for (; configurations_[index].parent != nothing; index = configurations_[index].parent) {
      const Edit edit = configurations_[index].edit;
      if (edit.verb != Edit::keep || !repair.edits.empty()) repair.edits.push_back(edit);
    }
    std::reverse(repair.edits.begin(), repair.edits.end());
    return repair;
  }

  Recogniser& recogniser_;
  const std::vector<Token>& tokens_;
  const std::vector<Edit>& edits_;
  std::uint32_t position_;
  std::uint32_t goal_;
  Recogniser::Mark mark_ = recogniser_.mark();
  std::vector<Configuration> configurations_;  // By cost.
  // How many of them have tried to keep a token, and to edit.
  std::uint32_t kept_ = 0;
  std::uint32_t edited_ = 0;
  std::unordered_set<std::uint64_t> seen_;
  Recogniser::Stacks shifted_;
};

}  // namespace takin::runtime::detail
