// What a reader has collected, and its conversion into a Specification. Both readers share it.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "grammar/specification.h"
#include "syntax/symbol_table.h"

namespace takin::syntax {

// A symbol in a rule.
struct Occurrence {
  NameId symbol;
  Span span;
  std::string label = {};  // What a named reference calls it: its [name], or else its own name.
  std::optional<Code> midrule_action = {};
  ExpectedConflicts midrule_expected = {};
};

// A rule as written, with its mid-rule actions still inside it.
struct DraftRule {
  Occurrence lhs;
  std::vector<Occurrence> rhs = {};
  std::optional<Code> action = {};
  NameId precedence_token = none<NameId>;
  ExpectedConflicts expected = {};
  Span span = {};
  Span extent = {};  // From its colon, arrow or bar through its action.
  bool follows_bar = false;
  std::vector<Occurrence> lhs_rest = {};
};

// %destructor or %printer code by type tag, where "*" is any tag and "" is no tag.
using CodeByTag = std::map<std::string, Code>;

struct Draft {
  explicit Draft(Diagnostics& diagnostics) : symbols(diagnostics) {}

  SymbolTable symbols;
  std::vector<DraftRule> rules;
  std::optional<Occurrence> start;
  std::vector<Span> partition;  // The regexes, unread until all tokens are known.
  CodeByTag destructors;
  CodeByTag printers;
  std::vector<Code> initial_actions;
  bool has_types = false;  // Once one value has a type, every reference needs one.
  bool default_precedence = true;
  Semantics semantics;  // All but what belongs to symbols, rules and the initial actions.
};

// Checks the symbols, numbers them and the rules, and resolves the references in actions.
// Requires at least one rule.
[[nodiscard]] std::optional<Specification> finish(Draft draft, Diagnostics& diagnostics);

}  // namespace takin::syntax
