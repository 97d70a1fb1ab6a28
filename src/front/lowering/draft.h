// What a reader has collected, and its conversion into a Specification. Both readers share it.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "front/lowering/symbol_table.h"
#include "grammar/specification.h"

namespace takin::front {

// A symbol in a rule.
struct Occurrence {
  NameId symbol;
  Span span;
  std::string label = {};  // What a named reference calls it: its [name], or else its own name.
  std::optional<Code> midrule_action = {};
  ExpectedConflicts midrule_expected = {};
};

// What the action of an alternative with EBNF can refer to, in all the rules that it stands for.
struct WrittenRule {
  // What `$n` counts: a symbol or a group that is in no other group.
  struct Element {
    NameId sample = none<NameId>;  // Gives the type where the element is absent.
    bool is_compound = false;      // It can be several symbols, and so has no value.
  };

  std::vector<Element> elements;
  std::vector<Occurrence> symbols;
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
  std::uint32_t bar_length = 1;  // In bytes.
  std::vector<Occurrence> lhs_rest = {};
  Expansion expansion = {};
  std::shared_ptr<const WrittenRule> written = {};  // Null without EBNF.
  std::vector<std::size_t> element_positions = {};  // In `rhs`, from 1, or 0 where absent.
};

// A /regex/, or a %token that may turn out to be a literal.
struct DraftPattern {
  NameId token;  // None for %skip.
  Pattern pattern;
  std::optional<Code> action = {};
};

// %destructor or %printer code by type tag, where "*" is any tag and "" is no tag.
using CodeByTag = std::map<std::string, Code>;

struct Draft {
  explicit Draft(Diagnostics& diagnostics) : symbols(diagnostics) { modes.add({"default", {}}); }

  SymbolTable symbols;
  std::vector<DraftRule> rules;
  std::vector<DraftRule> repetition_rules;  // They are numbered after all others.
  std::size_t expanded_symbols = 0;         // The work that EBNF has taken.
  std::vector<DraftPattern> patterns;
  bool has_patterns = false;
  IdVector<ModeId, Declared<std::string>> modes;
  std::vector<ModeId> current_modes{default_mode};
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

}  // namespace takin::front
