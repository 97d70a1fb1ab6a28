// What the reports on a parser's table say, apart from how each format lays it out.
#pragma once

#include <string>
#include <vector>

#include "analysis/table_choice.h"
#include "tables/plan.h"

namespace takin::render {

struct ListedItem {
  ItemId item;
  const TokenSet* lookahead = nullptr;  // Of a finished rule, where the state needs it.
};

struct ListedReduction {
  // A reduction is `overruled` by yacc's defaults, or `possible` if a decider has the last word.
  enum class Fate : std::uint8_t { overruled, possible, taken };

  SymbolId token;  // None for the default reduction.
  RuleId rule;
  Fate fate = Fate::taken;
};

// A shift and a reduction that precedence chose between.
struct Resolution {
  enum class Outcome : std::uint8_t { shift, reduce, error };

  RuleId rule;
  SymbolId token;
  Outcome outcome;
  std::string reason;  // "%left '+'", or "'+' < '*'".

  [[nodiscard]] std::string_view outcome_word() const {
    if (outcome == Outcome::error) return "error";
    return outcome == Outcome::shift ? "shift" : "reduce";
  }
};

struct ListedDecider {
  SymbolId token;
  std::string resolution;
};

// "left", for %left.
[[nodiscard]] std::string_view directive_name(Associativity associativity);

class TableFacts {
public:
  // `plan` is made from `parser`. All three must outlive this.
  TableFacts(const Specification& specification, const analysis::ParserTable& parser,
             const tables::ParserPlan& plan);

  const Grammar& grammar;
  const Semantics& semantics;
  const lr::Automaton& automaton;

  // In the order of their codes, without $undefined.
  [[nodiscard]] std::vector<SymbolId> tokens_by_code() const;
  [[nodiscard]] bool is_unused(SymbolId token) const { return unused_.contains(token); }
  [[nodiscard]] bool is_useless_in_parser(RuleId rule) const { return unreduced_.contains(rule); }

  // Those that no decider settles.
  [[nodiscard]] std::span<const lr::Cell> conflicts(lr::StateId id) const { return conflicts_[id]; }
  [[nodiscard]] std::vector<ListedItem> items(lr::StateId id, bool with_closure) const;
  // In the order of tokens, and the default last. That stands for the tokens it wins unopposed.
  [[nodiscard]] std::vector<ListedReduction> reductions(lr::StateId id) const;
  [[nodiscard]] std::vector<Resolution> resolutions(lr::StateId id) const;
  [[nodiscard]] std::vector<ListedDecider> deciders(lr::StateId id) const;

private:
  [[nodiscard]] RuleId default_rule(lr::StateId id) const;
  [[nodiscard]] bool needs_lookahead(lr::StateId id) const;

  const lookahead::DecidedTable& table_;
  const tables::ParserPlan& plan_;
  lr::Automaton unresolved_;                    // Before precedence.
  IdVector<lr::StateId, lr::StateId> origins_;  // Each state's counterpart there.
  Rows<lr::StateId, lr::Cell> conflicts_;
  TokenSet unused_;
  IdSet<RuleId> unreduced_;
};

}  // namespace takin::render
