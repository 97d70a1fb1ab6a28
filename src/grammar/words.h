// Symbols as text: the words of token input, and rules and sentences in messages.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "grammar/grammar.h"

namespace takin {

// A name as token input writes it: a literal loses its quotes, and its white space is escaped.
[[nodiscard]] std::string unquoted_word(std::string_view name);

// Gives a word to each symbol that has none. A literal keeps its quotes if the word is taken.
void assign_words(IdVector<SymbolId, Symbol>& symbols);

// A symbol in a message: its alias if it has one.
[[nodiscard]] const std::string& display_name(const Grammar& grammar, SymbolId symbol);

// A symbol in a tree: `list` for list<item>.
[[nodiscard]] const std::string& tree_word(const Grammar& grammar, SymbolId symbol);

// "expr '+' expr", or "ε". This and the next leave out the marker of a start symbol.
[[nodiscard]] std::string show_symbols(const Grammar& grammar, std::span<const SymbolId> symbols);

// "expr + expr": what `takin parse --tokens` reads.
[[nodiscard]] std::string show_words(const Grammar& grammar, std::span<const SymbolId> symbols);

// " of expr" if the symbols have the marker of that start symbol, and otherwise nothing.
[[nodiscard]] std::string show_start(const Grammar& grammar, std::span<const SymbolId> symbols);

// "expr '+' expr", or nothing for an empty rule.
[[nodiscard]] std::string show_right_side(const Grammar& grammar, const Rule& rule);
// "expr", or for an unrestricted rule, "(D B)".
[[nodiscard]] std::string show_left_side(const Grammar& grammar, const Rule& rule);
// "expr: expr '+' expr".
[[nodiscard]] std::string show_rule(const Grammar& grammar, RuleId rule);

// "expr: expr • '+' expr".
[[nodiscard]] std::string show_item(const Grammar& grammar, ItemId item);

}  // namespace takin
