// Symbols while a file is being read, before their kinds and numbers are known.
#pragma once

#include <tsl/robin_map.h>

#include <cstdint>
#include <optional>
#include <string>

#include "base/diagnostic.h"
#include "grammar/specification.h"

namespace takin::front {

enum class NameId : std::uint32_t {};

enum class SymbolKind : std::uint8_t {
  undecided,
  token,
  nonterminal,
  // These two never become symbols of the grammar.
  mark,         // A restriction or an inlined %prec. It has a place in a rule, but takes no input.
  substituted,  // The name of a rule that is inlined or has parameters.
};

// A property that may be declared once, with the place that declared it.
template <class T>
struct Declared {
  T value;
  Span span;
};

struct SymbolEntry {
  std::string name;
  // Symbols are numbered in the order of these: a token's %token line, a nonterminal's first rule,
  // or else the first mention.
  Span span;
  SymbolKind kind = SymbolKind::undecided;
  Span declaration = {};  // Its %token or %nterm.
  bool has_rules = false;
  bool is_translatable = false;
  bool is_pushed_nonterminal = false;
  bool is_hidden = false;
  bool is_tail = false;
  bool is_inlined = false;
  bool is_start_marker = false;
  bool has_value = true;      // A repetition has one only by its actions, and a tail has none.
  bool may_be_empty = false;  // Of a repetition, whose rules then leave the empty string out.
  std::string text = {};      // What a literal, or its alias, spells.
  std::string alias = {};
  std::string written_string = {};  // That literal or alias, with its quotes and its escapes.
  std::string stem = {};
  NameId alias_of = none<NameId>;
  // A mark has one of these.
  RestrictionId restriction = none<RestrictionId>;
  NameId precedence_token = none<NameId>;
  std::optional<Declared<std::string>> type = {};
  std::optional<Declared<int>> code = {};
  std::optional<Declared<Precedence>> precedence = {};
  std::optional<Declared<Code>> destructor = {};
  std::optional<Declared<Code>> printer = {};

  // Whether it is a repetition or a tail, whose rules have no default action.
  [[nodiscard]] bool is_from_ebnf() const { return is_hidden && !is_inlined; }
};

class SymbolTable {
public:
  // The built-in tokens get the ids that they have in a Grammar.
  explicit SymbolTable(Diagnostics& diagnostics);

  // The symbol with this name, which is new if nothing has mentioned it.
  NameId mention(const std::string& name, Span span);
  [[nodiscard]] NameId find(const std::string& name) const;
  // Lets `name` stand for an existing symbol.
  void add_synonym(const std::string& name, NameId id) { ids_[name] = id; }

  // An alias stands for its token in all of these.
  [[nodiscard]] NameId resolve(NameId id) const;
  SymbolEntry& operator[](NameId id) { return entries_[resolve(id)]; }
  const SymbolEntry& operator[](NameId id) const { return entries_[resolve(id)]; }
  [[nodiscard]] std::vector<NameId> symbols() const;

  // Each reports a clash with what is already declared.
  void set_kind(NameId id, SymbolKind kind, Span span);
  void declare(NameId id, SymbolKind kind, Span span);
  void define(NameId id, Span span);
  void set_alias(NameId id, NameId alias, Span span);
  void set_code(NameId id, Declared<int> code);
  template <class T>
  void set_once(NameId id, std::optional<Declared<T>> SymbolEntry::*property, Declared<T> value,
                std::string_view directive) {
    std::optional<Declared<T>>& slot = (*this)[id].*property;
    if (slot) return report_redeclaration(directive, (*this)[id].name, value.span, slot->span);
    slot = std::move(value);
  }
  void report_redeclaration(std::string_view directive, std::string_view name, Span again,
                            Span first);

private:
  void merge(NameId from, NameId into);

  Diagnostics* diagnostics_;
  IdVector<NameId, SymbolEntry> entries_;
  tsl::robin_map<std::string, NameId> ids_;
};

}  // namespace takin::front
