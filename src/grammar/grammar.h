// An immutable grammar: symbols, rules and precedence, with no user code.
//
// Symbols and rules are numbered as Bison numbers them. Tokens come first, starting with the three
// built-in ones, then the nonterminals, starting with $accept. Rule 0 is $accept -> start $end.
//
// A reduction by an unrestricted rule pushes all of its left side but the first symbol back onto
// the input. A nonterminal that can be pushed back is a lookahead like any other, so it counts as a
// token, and comes after the terminals.
//
// With several start symbols, the grammar starts from $start. That has an *entry rule* for each,
// $start -> marker symbol, and these come last. The markers are tokens too, after the terminals.
// So the analyses see one start symbol. A parser never reads a marker: it starts in the state that
// the marker leads to.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "base/id_set.h"
#include "base/ids.h"
#include "base/source.h"

namespace takin {

enum class SymbolId : std::uint32_t {};
enum class RuleId : std::uint32_t {};
// A rule with a dot in it. A rule's items are consecutive, so next(item) moves the dot.
enum class ItemId : std::uint32_t {};

using TokenSet = IdSet<SymbolId>;
using Sentence = std::vector<SymbolId>;

constexpr SymbolId end_token{0};
constexpr SymbolId error_token{1};
constexpr SymbolId undefined_token{2};
constexpr std::size_t built_in_token_count = 3;
constexpr RuleId accept_rule{0};
// The token that says that no line ends where it stands.
constexpr std::string_view same_line_name = "%same-line";

enum class Associativity : std::uint8_t { unspecified, left, right, nonassoc };

struct Precedence {
  int level = 0;  // Higher binds tighter; 0 is no precedence.
  Associativity associativity = Associativity::unspecified;
  Span declaration = {};
};

struct Symbol {
  std::string name;        // As a grammar writes it: expr, NUM, '+', "=>".
  std::string word = {};   // As token input and JSON write it: expr, NUM, +, =>. Tokens' differ.
  std::string alias = {};  // The quoted string of `%token ARROW "=>"`.
  Precedence precedence = {};
  Span span = {};
  bool is_pushed_nonterminal = false;
  // EBNF made it, and trees have no node for it. It is a repetition, named as in `item+`, or a
  // tail.
  bool is_hidden = false;
  bool is_tail = false;  // It stands for the rest of an alternative (front/lowering/expansion.h).
  bool is_start_marker = false;
  bool is_inlined =
      false;  // It is hidden, and is one alternative of an %inline rule, with its value.
  // Where one name in the file stands for several symbols, that name, which trees give them all.
  std::string stem = {};
  SymbolId soft_as = none<SymbolId>;  // Of a soft keyword, the token that it may also be.
};

struct Rule {
  SymbolId lhs;
  std::vector<SymbolId> rhs;
  // The token of %prec, or else the last token of the right side.
  SymbolId precedence_token = none<SymbolId>;
  Span span = {};
  std::vector<SymbolId> lhs_rest = {};  // Of an unrestricted rule, whose `lhs` may be a token.

  [[nodiscard]] std::vector<SymbolId> left_side() const;
};

class Grammar {
public:
  // Fills in the words that are empty.
  Grammar(IdVector<SymbolId, Symbol> symbols, std::size_t token_count,
          IdVector<RuleId, Rule> rules);

  const Symbol& operator[](SymbolId symbol) const { return symbols_[symbol]; }
  const Rule& operator[](RuleId rule) const { return rules_[rule]; }

  [[nodiscard]] IdRange<SymbolId> symbols() const { return symbols_.ids(); }
  [[nodiscard]] IdRange<SymbolId> tokens() const { return {0, token_count_}; }
  // The tokens that input can hold.
  [[nodiscard]] IdRange<SymbolId> terminals() const {
    return {built_in_token_count, terminal_end_};
  }
  [[nodiscard]] IdRange<SymbolId> nonterminals() const { return {token_count_, symbols_.size()}; }
  [[nodiscard]] IdRange<RuleId> rules() const { return rules_.ids(); }
  [[nodiscard]] IdRange<ItemId> items() const { return items_.ids(); }

  [[nodiscard]] bool is_token(SymbolId symbol) const { return raw(symbol) < token_count_; }
  [[nodiscard]] bool is_nonterminal(SymbolId symbol) const {
    return symbol != none<SymbolId> && !is_token(symbol);
  }
  [[nodiscard]] bool is_terminal(SymbolId symbol) const { return raw(symbol) < terminal_end_; }
  [[nodiscard]] bool is_context_free() const { return first_unrestricted_ == none<RuleId>; }
  // None in a context-free grammar.
  [[nodiscard]] RuleId first_unrestricted_rule() const { return first_unrestricted_; }
  [[nodiscard]] bool is_nullable(SymbolId symbol) const { return nullable_.contains(symbol); }
  [[nodiscard]] SymbolId start() const { return rules_[accept_rule].rhs.front(); }
  [[nodiscard]] TokenSet no_tokens() const { return TokenSet(token_count_); }
  // The one symbol that trees have for all that share a stem.
  [[nodiscard]] SymbolId original(SymbolId symbol) const {
    return originals_.empty() ? symbol : originals_[symbol];
  }
  // The first of the rules that restrictions have made of one.
  [[nodiscard]] RuleId original(RuleId rule) const {
    return original_rules_.empty() ? rule : original_rules_[rule];
  }
  // Whether it is the hidden nonterminal that derives a token and that token's soft keywords.
  [[nodiscard]] bool stands_for_token(SymbolId symbol) const {
    return !is_token(symbol) && is_token(original(symbol));
  }

  // The start symbols as they were declared. The first is the default.
  [[nodiscard]] std::vector<SymbolId> starts() const;
  // One for each of those, or none if there is only one.
  [[nodiscard]] std::span<const RuleId> entry_rules() const;
  [[nodiscard]] bool has_several_starts() const { return !entry_rules().empty(); }
  // All but those and the accepting rule.
  [[nodiscard]] std::size_t written_rule_count() const {
    return rules_.size() - 1 - entry_rules().size();
  }
  [[nodiscard]] bool is_entry_rule(RuleId rule) const {
    return !rules_[rule].rhs.empty() && symbols_[rules_[rule].rhs.front()].is_start_marker;
  }
  // The symbols of a sentence, a sentential form or a stack, without the marker before them.
  [[nodiscard]] std::span<const SymbolId> unmarked(std::span<const SymbolId> symbols) const {
    return symbols.subspan(!symbols.empty() && symbols_[symbols.front()].is_start_marker ? 1 : 0);
  }
  // The start symbol that their marker stands for. None if they have none.
  [[nodiscard]] SymbolId marked_start(std::span<const SymbolId> symbols) const;

  [[nodiscard]] std::span<const RuleId> rules_of(SymbolId lhs) const { return rules_of_[lhs]; }
  // A rule for each place where `symbol` stands in a right side.
  [[nodiscard]] std::span<const RuleId> uses_of(SymbolId symbol) const { return uses_of_[symbol]; }
  // Whether a rule other than the accepting one has the token on its right side.
  [[nodiscard]] bool is_written(SymbolId token) const {
    return uses_of(token).size() > (token == end_token ? 1 : 0);
  }
  [[nodiscard]] Precedence precedence_of(RuleId rule) const;
  // The token whose precedence counts when `token` is the lookahead.
  [[nodiscard]] SymbolId precedence_token_of(SymbolId token) const {
    const Symbol& own = symbols_[token];
    return own.precedence.level == 0 && own.soft_as != none<SymbolId> ? own.soft_as : token;
  }

  [[nodiscard]] ItemId first_item(RuleId rule) const { return first_items_[rule]; }
  [[nodiscard]] ItemId last_item(RuleId rule) const {
    return id_at<ItemId>(raw(first_item(rule)) + rules_[rule].rhs.size());
  }
  [[nodiscard]] RuleId rule_of(ItemId item) const { return items_[item].rule; }
  [[nodiscard]] SymbolId lhs_of(ItemId item) const { return rules_[rule_of(item)].lhs; }
  // The symbol after the dot; none at the end of the rule.
  [[nodiscard]] SymbolId after_dot(ItemId item) const { return items_[item].after_dot; }
  [[nodiscard]] std::size_t dot_of(ItemId item) const {
    return raw(item) - raw(first_item(rule_of(item)));
  }
  // All symbols after the dot.
  [[nodiscard]] std::span<const SymbolId> rest_of(ItemId item) const {
    return std::span(rules_[rule_of(item)].rhs).subspan(dot_of(item));
  }

  // The tokens that input can hold, as the letters of an automaton.
  [[nodiscard]] std::vector<std::uint32_t> input_alphabet() const;

  // The rules whose right sides consist of `known` symbols and of nonterminals that derive such.
  [[nodiscard]] std::vector<RuleId> rules_deriving(IdSet<SymbolId> known) const;

private:
  struct Item {
    RuleId rule;
    SymbolId after_dot;
  };

  IdVector<SymbolId, Symbol> symbols_;
  std::size_t token_count_;
  std::size_t terminal_end_;
  RuleId first_unrestricted_ = none<RuleId>;
  IdVector<RuleId, Rule> rules_;
  IdVector<ItemId, Item> items_;
  IdVector<RuleId, ItemId> first_items_;
  Rows<SymbolId, RuleId> rules_of_;
  Rows<SymbolId, RuleId> uses_of_;
  IdSet<SymbolId> nullable_;
  // These two are empty if no symbol has a stem.
  IdVector<SymbolId, SymbolId> originals_;
  IdVector<RuleId, RuleId> original_rules_;
};

// The three tokens that every grammar starts with.
[[nodiscard]] IdVector<SymbolId, Symbol> built_in_tokens();

}  // namespace takin
