// What takin can prove of a grammar: its verdict, and the fate of each LALR(1) conflict.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/table_choice.h"

namespace takin::analysis {

enum class Verdict : std::uint8_t { deterministic, ambiguous, unknown };

struct ConflictFinding {
  lr::Cell cell;  // Of the LALR(1) table.
  Verdict outcome = Verdict::unknown;
  std::string method = {};  // How it is decided.
};

struct Findings {
  lr::Table lalr;
  lr::Construction construction = lr::Construction::lalr;
  std::optional<lr::Table> other = {};  // The table that the settings ask for, unless it is `lalr`.
  bool conflicts_are_expected = false;

  Verdict verdict = Verdict::unknown;
  std::string method = {};  // The weakest that works, if the verdict is deterministic.
  std::vector<ConflictFinding> conflicts = {};

  [[nodiscard]] const lr::Table& table() const { return other ? *other : lalr; }
};

[[nodiscard]] Findings analyse(const Specification& specification);

}  // namespace takin::analysis
