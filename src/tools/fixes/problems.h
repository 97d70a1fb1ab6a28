// Conflicts grouped by their cause, with fixes that have been tried.
#pragma once

#include <optional>
#include <vector>

#include "analysis/findings.h"
#include "front/readers.h"
#include "tools/fixes/edits.h"

namespace takin::fixes {

struct Fix {
  enum class Kind : std::uint8_t {
    remove_duplicate,
    remove_empty,
    inline_operators,  // They have their precedence already.
    order_operators,
    prefer_shift,
    prefer_reduce,
    forbid_follower,
    forbid_start,
    // These leave the conflicts, and make the parser fork at them.
    rank_rules,
    prefer_first,
    fork,
  };
  // What becomes of a sentence with two parses.
  struct Effect {
    std::size_t conflict;                // Whose witness it is, as an index into the findings.
    std::optional<std::size_t> reading;  // The one that is left. With none, it is rejected.
  };

  Kind kind;
  std::vector<Edit> edits;
  std::vector<RuleId> removed_rules = {};
  std::vector<Sentence> at_risk = {};  // The likeliest to be lost, if the proposal knows of some.

  // What the trial showed.
  // Whether the parser does just what yacc's defaults make it do now. Empty if it has other rules
  // afterwards, or forks.
  std::optional<bool> keeps_behaviour = {};
  std::optional<Sentence> lost_sentence = {};  // One that has a parse now, and none afterwards.
  std::vector<Effect> effects = {};
  // Brings a %expect that is right now up to date. It is apart because fixes can be combined.
  std::optional<Edit> expect_edit = {};

  [[nodiscard]] bool restricts() const {
    return kind == Kind::forbid_follower || kind == Kind::forbid_start;
  }
  [[nodiscard]] bool forks() const { return kind >= Kind::rank_rules; }
  // Whether it chooses no reading that the file has not chosen, by its declarations or by default.
  [[nodiscard]] bool is_safe() const {
    return keeps_behaviour == true || kind == Kind::inline_operators;
  }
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
  const analysis::Findings& findings;
};

// In the order of the source. The conflicts of a problem have the same outcome.
[[nodiscard]] std::vector<Problem> group_conflicts(const Grammar& grammar,
                                                   const analysis::Findings& findings);

}  // namespace takin::fixes
