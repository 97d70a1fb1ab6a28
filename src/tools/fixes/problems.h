// Conflicts grouped by their cause, with fixes that have been tried.
#pragma once

#include <optional>
#include <vector>

#include "analysis/findings.h"
#include "front/readers.h"
#include "tools/fixes/edits.h"

namespace takin::fixes {

struct Fix {
  enum class Kind : std::uint8_t { prefer_shift, prefer_reduce, remove_duplicate, remove_empty };

  Kind kind;
  std::vector<Edit> edits;
  std::vector<RuleId> removed_rules = {};

  // What rebuilding the automaton showed.
  bool keeps_behaviour = false;  // The parser does just what yacc's defaults make it do now.
  std::optional<Sentence> lost_sentence = {};  // One that has a parse now, and none afterwards.
  // Brings a %expect that is right now up to date. It is apart because fixes can be combined.
  std::optional<Edit> expect_edit = {};
};

struct Problem {
  std::vector<std::size_t> conflicts;  // Indices into the findings. The first is the best example.
  std::vector<Fix> fixes = {};
  bool has_untried_fixes = false;  // The budget did not reach them.
};

// A grammar with what it takes to read a changed copy of it.
struct Subject {
  const Source& source;
  front::Notation notation;
  const front::Overrides& overrides;
  const Specification& specification;
};

// In the order of the source. The conflicts of a problem have the same outcome.
[[nodiscard]] std::vector<Problem> group_conflicts(const Grammar& grammar,
                                                   const analysis::Findings& findings);

}  // namespace takin::fixes
