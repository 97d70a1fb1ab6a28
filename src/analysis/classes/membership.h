// Whether a grammar is SLR(k), LALR(k), LR(k), LL(k) or PLR(k), and if not, why.
//
// The LR classes speak of the conflicts that precedence leaves. A table is in its class only if
// precedence acts on it as on the canonical one: a reduction that beats a shift must be right on
// every stack that reaches the cell.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "analysis/classes/carrying.h"
#include "analysis/lr/conflicts.h"

namespace takin::classes {

enum class Class : std::uint8_t { slr, lalr, lr, ll, plr };

// "LALR(2)".
[[nodiscard]] std::string name_of(Class kind, std::size_t k);

struct Refutation {
  std::string reason;
  std::vector<RuleId> rules;  // To blame.
};

// Every method throws LimitExceeded when the meter runs out.
class Membership {
public:
  // Precedence can mislead LALR(1) only on the `suspects`, if they are given. For a cover they are
  // those of its original, which spares building the minimal LR(1) automaton of every candidate.
  Membership(const Grammar& grammar, Meter& meter, std::optional<TokenSet> suspects = {});
  Membership(const Membership&) = delete;
  Membership& operator=(const Membership&) = delete;

  // Nothing if the grammar is in the class. With precedence in use and k above 1, a refutation is
  // no proof: precedence may forbid the lookahead's later tokens.
  [[nodiscard]] std::optional<Refutation> refute(Class kind, std::size_t k);

  // The conflicts of the SLR(k) or LALR(k) table, up to `most` of them.
  [[nodiscard]] std::vector<ItemConflict> conflicts(Class kind, std::size_t k, std::size_t most);

  // The tokens on which precedence misleads the LALR(1) table.
  [[nodiscard]] TokenSet suspects();

  // A cell that precedence settles even in the canonical LR(1) table, if there is one.
  [[nodiscard]] std::optional<Refutation> needed_precedence();

  [[nodiscard]] const Grammar& grammar() const { return *grammar_; }
  [[nodiscard]] const lr::Automaton& lr0() const { return lalr_; }
  Strings& strings() { return strings_; }
  Matcher& matcher() { return matcher_; }

private:
  using SettledCells = std::map<std::pair<lr::StateId, SymbolId>, lr::Cell>;

  // For the LR classes, the conflicts of one token that precedence leaves.
  std::vector<ItemConflict> first_conflicts(Class kind);
  std::vector<ItemConflict> narrowed(Class kind, std::size_t k, std::size_t most);
  std::vector<ItemConflict> misled_by_precedence(Class kind);
  std::vector<lr::Cell> misled_on_some_stack(SettledCells settled);
  // Only the stacks that precedence allows in the `settled` cells count.
  std::optional<Refutation> find_on_one_stack(std::span<const ItemConflict> conflicts,
                                              std::size_t k, const SettledCells& settled = {});
  // What precedence leaves of an LALR(1) cell in a copy of its state, and whether that is an error.
  std::pair<lr::Cell, bool> settle_in(const CarryingAutomaton& automaton, CopyId copy,
                                      lr::Cell cell);
  void ask_about(const SettledCells& settled, Asked& asked);
  [[nodiscard]] SettledCells cells_losing_their_shift(const lr::Automaton& table) const;
  std::vector<ItemConflict> narrow_all(std::span<const ItemConflict> conflicts, Context context,
                                       std::size_t k, std::size_t most);
  [[nodiscard]] Refutation describe(std::span<const SymbolId> stack,
                                    const ItemConflict& conflict) const;
  const lr::Automaton& table_of(Class kind);
  const lr::Automaton& resolved_lr1();

  const Grammar* grammar_;
  Meter* meter_;
  std::optional<TokenSet> suspects_;
  Strings strings_;
  Matcher matcher_;
  lr::Automaton lalr_;  // Before precedence.
  std::optional<lr::Automaton> slr_;
  std::optional<lr::Automaton> resolved_lr1_;
};

}  // namespace takin::classes
