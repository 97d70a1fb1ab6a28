// Tokens that are brackets in one reading only, such as Java's `<` and `>`.
//
// A *counter* pairs them in the input as if they were always brackets: a closer takes the nearest
// open opener. An opener stays *unclosed* if a token comes first that no rule has between the two,
// so a count mostly ends within a few tokens. The outcome depends on the input alone, and each
// token is counted once, however many scans ask.
//
// This is the pushdown pre-scan of Čulik and Cohen, "LR-Regular Grammars", section 7, run on
// demand. Its label for an opener is whether that is closed, and where.
#pragma once

#include "analysis/lookahead/brackets.h"

namespace takin::lookahead {

struct Counter {
  // What a token does to a count.
  enum class Role : std::uint8_t {
    stops,   // All openers stay unclosed.
    passes,  // Nothing.
    skips,   // It opens a group of true brackets, which is passed as a whole.
    opens,
    closes,
  };

  IdVector<SymbolId, Role> roles;  // By token.

  [[nodiscard]] bool opens(SymbolId token) const { return roles[token] == Role::opens; }
  [[nodiscard]] std::vector<SymbolId> tokens_that(Role role) const;
  [[nodiscard]] bool shares_opener_with(const Counter& other) const;
  bool operator==(const Counter&) const = default;
};

// The tokens of a counter that may be worth trying.
struct CountedTokens {
  std::vector<SymbolId> openers;
  std::vector<SymbolId> closers;

  auto operator<=>(const CountedTokens&) const = default;
};

// The tokens that stand around a recursion in some rule, and are none of the true `brackets`.
[[nodiscard]] std::vector<CountedTokens> find_counted_tokens(const Grammar& grammar,
                                                             const Brackets& brackets);

// The stretches of right sides that the input shows as one group, whatever they derive: those
// between true brackets, and those that a counter must pair. Its other openers and closers are
// *lone*, and only the input tells what becomes of them.
class Groups {
public:
  Groups(const Grammar& grammar, const Brackets& brackets, const CountedTokens& counted);

  // The item after the group that begins at `item`. None if none does.
  [[nodiscard]] ItemId end_of(ItemId item) const { return ends_[item]; }
  // The tokens that a symbol is just one of, if they are all openers.
  [[nodiscard]] std::span<const SymbolId> openers_of(SymbolId symbol) const {
    return openers_[symbol];
  }
  [[nodiscard]] const Counter& counter() const { return counter_; }

private:
  enum class Side : std::uint8_t { neither, opens, closes, opens_count, closes_count };

  void find_sides(const Brackets& brackets, const CountedTokens& counted);
  void pair_true_brackets(RuleId rule);
  bool pair_counted(RuleId rule, const IdSet<SymbolId>& unbalanced);
  void find_roles(const CountedTokens& counted);

  const Grammar* grammar_;
  IdVector<SymbolId, Side> sides_;
  IdVector<SymbolId, std::vector<SymbolId>> openers_;
  IdVector<ItemId, ItemId> ends_;
  Counter counter_;
};

}  // namespace takin::lookahead
