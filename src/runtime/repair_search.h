// The cheapest edits that let a parse go on.
//
// This is CPCT+, from Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR
// Parsers". Inserting or deleting a token costs 1, and keeping one costs nothing. A repair is done
// when it has kept three tokens in a row. The search goes by cost, merges the configurations that
// have the same future, and never inserts just after deleting, as the other order does the same.
#pragma once

#include <unordered_set>

#include "runtime/repair_input.h"

namespace takin::runtime::detail {

struct Repair {
  std::uint32_t position;  // How many tokens of the repaired text come before it.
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
  RepairSearch(RepairInput& input, const std::vector<Edit>& edits, const Progress& from,
               std::uint32_t position, std::uint32_t goal = nothing)
      : input_(input), edits_(edits), position_(position), goal_(goal) {
    reach(from, 0, nothing, {Edit::keep});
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
    Cursor cursor;
    std::uint32_t kept;  // Since the last edit.
    std::uint32_t parent;
    Edit edit;
  };

  // Makes a configuration of each stack.
  void reach(const Progress& at, std::uint32_t kept, std::uint32_t parent, Edit edit) {
    const std::uint64_t future =
        (std::uint64_t{at.cursor.offset} * 4 + kept) * 2 + (edit.verb == Edit::remove ? 1 : 0);
    for (const Recogniser::Stack stack : at.stacks) {
      if (seen_.insert(recogniser_.fingerprint(stack) + future * 0xc2b2ae3d27d4eb4f).second)
        configurations_.push_back({stack, at.cursor, kept, parent, edit});
    }
  }

  Progress& resume(const Configuration& from) {
    tried_.stacks.assign(1, from.stack);
    tried_.cursor = from.cursor;
    return tried_;
  }

  // Returns whether that completes a repair.
  bool keep_token(std::uint32_t index) {
    const Configuration from = configurations_[index];
    if (goal_ != nothing) return recogniser_.make_up(resume(from).stacks, goal_);
    const std::optional<Token> token = input_.keep_exactly(resume(from));
    if (!token) return false;
    if (token->symbol == end_of_input || from.kept + 1 == proof_length) return true;
    reach(tried_, from.kept + 1, index, {Edit::keep});
    return false;
  }

  void try_edits(std::uint32_t index) {
    const Configuration from = configurations_[index];
    for (const Edit edit : edits_) {
      const bool is_allowed =
          edit.verb == Edit::remove ? goal_ == nothing : from.edit.verb != Edit::remove;
      if (is_allowed && input_.make(edit, resume(from))) reach(tried_, 0, index, edit);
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

  RepairInput& input_;
  Recogniser& recogniser_ = input_.recogniser();
  const std::vector<Edit>& edits_;
  std::uint32_t position_;
  std::uint32_t goal_;
  Recogniser::Mark mark_ = recogniser_.mark();
  std::vector<Configuration> configurations_;  // By cost.
  // How many of them have tried to keep a token, and to edit.
  std::uint32_t kept_ = 0;
  std::uint32_t edited_ = 0;
  std::unordered_set<std::uint64_t> seen_;
  Progress tried_;
};

}  // namespace takin::runtime::detail
