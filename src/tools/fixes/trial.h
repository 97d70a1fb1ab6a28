// Trying a fix: the edited file is read again, and its automaton compared with the old one.
//
// Precedence and removals leave the rules as they are. %inline and restrictions make others, which
// are then known by the alternative that they come from. Restrictions are tried on LALR(1), since
// their copies make a minimal LR(1) automaton dear.
#pragma once

#include <map>
#include <set>

#include "tools/fixes/problems.h"

namespace takin::fixes {

// A conflict by its token and rules, which an edit leaves recognisable.
using Signature = std::tuple<SymbolId, bool, std::vector<RuleId>>;

// The old grammar's side of every trial.
struct Baseline {
  explicit Baseline(const Subject& subject);

  const Subject& subject;
  const Grammar& grammar;
  lr::Construction construction;
  lr::Table table;
  lr::Table lalr;  // What Bison builds, and what a %expect counts.
  std::set<Signature> decided;

  // The first rule of each alternative, by where that starts and by the name of its left side.
  std::map<std::pair<std::uint32_t, std::string>, RuleId> by_alternative;
  IdVector<RuleId, RuleId> first_siblings;
};

class Trial {
public:
  // Nothing if the edited file has errors, or other rules than the fix accounts for.
  static std::optional<Trial> of(const Baseline& old, const Fix& fix);

  // Whether those conflicts are gone, and no others have come.
  [[nodiscard]] bool ends(std::span<const lr::Cell> cells) const;
  // As in Fix.
  [[nodiscard]] std::optional<bool> keeps_behaviour();
  [[nodiscard]] std::optional<Edit> expect_edit();
  // Whether a language loses sentences is undecidable, so this only tries some.
  [[nodiscard]] std::optional<Sentence> find_lost_sentence(std::vector<Sentence> candidates) const;
  // Nothing if the witness keeps both its readings, or only a third.
  [[nodiscard]] std::optional<Fix::Effect> effect_on(std::size_t conflict) const;

private:
  Trial(const Baseline& old, const Specification& edited, const Fix& fix, bool has_same_rules);

  const lr::Table& lalr();
  [[nodiscard]] std::vector<ambiguity::Steps> parses_of(const Sentence& sentence,
                                                        std::size_t most) const;
  [[nodiscard]] lr::Cell in_old_terms(lr::Cell cell) const;
  [[nodiscard]] Signature comparable(lr::Cell old_cell) const;
  [[nodiscard]] bool same_action(const lr::Automaton& old, lr::StateId old_state,
                                 const lr::Automaton& now, lr::StateId state, SymbolId token) const;
  [[nodiscard]] bool is_unchanged(const lr::State& before, const lr::State& after) const;
  [[nodiscard]] bool acts_alike(const lr::Automaton& old, const lr::Automaton& now) const;

  const Baseline* old_;
  bool has_same_rules_;
  Grammar grammar_;
  lr::Table table_;
  std::optional<lr::Table> lalr_;
  IdVector<SymbolId, SymbolId> old_symbols_;
  IdVector<SymbolId, SymbolId> new_symbols_;
  IdVector<RuleId, RuleId> old_rules_;  // Unless the rules are the same, only first siblings.
};

}  // namespace takin::fixes
