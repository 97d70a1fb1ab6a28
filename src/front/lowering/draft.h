// What a syntax tree means, in terms that no notation shows, and its conversion into a
// Specification.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "front/lowering/symbol_table.h"
#include "grammar/specification.h"

namespace takin::front {

struct MidruleAction {
  Code code;
  ExpectedConflicts expected;
};

// A symbol in a rule.
struct Occurrence {
  NameId symbol;
  Span span;
  std::string label = {};  // What a named reference calls it: its [name], or else its own name.
  std::shared_ptr<const MidruleAction> midrule = {};
};

struct RuleActions {
  std::vector<std::optional<ActionCode>> midrule;  // One for each symbol of the right side.
  std::optional<ActionCode> final;
  std::vector<std::uint32_t> named;  // As in RuleSemantics.
};

struct WrittenRule;
enum class LeafId : std::uint32_t {};
enum class StepId : std::uint32_t {};

// A rule, with its mid-rule actions still inside it.
struct DraftRule {
  // Until it is expanded, the right side goes on with each path from `entry`.
  struct Ebnf {
    std::shared_ptr<const WrittenRule> written = {};  // Null without EBNF.
    StepId entry = {};
    bool may_be_empty = true;
    std::vector<LeafId> leaves = {};  // For each symbol of the right side, if it is one.
  };

  Occurrence lhs;
  std::vector<Occurrence> rhs = {};
  std::optional<Code> action = {};
  NameId precedence_token = none<NameId>;  // Of %prec.
  ExpectedConflicts expected = {};
  Span span = {};
  Origin origin = {};
  std::vector<Occurrence> lhs_rest = {};
  Expansion expansion = {};
  Ebnf ebnf = {};
  // In a chain, the last token can be in an earlier rule, and the actions are already resolved.
  NameId token_before = none<NameId>;
  std::shared_ptr<RuleActions> resolved = {};

  void append(Occurrence use, LeafId leaf, std::uint32_t place) {
    rhs.push_back(std::move(use));
    ebnf.leaves.push_back(leaf);
    expansion.places.push_back(place);
  }
  void truncate(std::size_t length) {
    rhs.resize(length);
    ebnf.leaves.resize(length);
    expansion.places.resize(length);
  }
  Preference preference = {};
};

// A /regex/, or a %token that may turn out to be a literal.
struct DraftPattern {
  NameId token;  // None for %skip.
  Pattern pattern;
  std::optional<Code> action = {};
};

// %indent, %newline, %brackets or %insert.
struct LayoutDeclaration {
  std::string_view directive;
  Span span;
  std::vector<Occurrence> tokens = {};
  std::vector<Occurrence> after = {};
  std::vector<Occurrence> before = {};
};

struct DraftRestriction {
  std::vector<std::vector<Occurrence>> sequences;
  Span span;
};

// %destructor or %printer code by type tag, where "*" is any tag and "" is no tag.
using CodeByTag = std::map<std::string, Code>;

struct Draft {
  explicit Draft(Diagnostics& diagnostics) : symbols(diagnostics) { modes.add({"default", {}}); }

  SymbolTable symbols;
  std::vector<DraftRule> rules;
  std::vector<DraftRule> hidden_rules;  // They are numbered after all others.
  IdVector<RestrictionId, DraftRestriction> restrictions;
  // The rules that EBNF makes of one alternative share their faults, by offset and message.
  std::set<std::pair<std::uint32_t, std::string>> reported;
  std::vector<DraftPattern> patterns;
  bool has_patterns = false;
  std::vector<LayoutDeclaration> layout;
  std::vector<std::vector<Occurrence>> soft;  // The tokens of each %soft.
  IdVector<ModeId, Declared<std::string>> modes;
  std::vector<ModeId> current_modes{default_mode};
  std::vector<Occurrence> starts;   // Of %start.
  std::optional<Occurrence> start;  // The grammar's, which `finish` sets.
  std::vector<Span> partition;      // The regexes, unread until all tokens are known.
  CodeByTag destructors;
  CodeByTag printers;
  std::vector<Code> initial_actions;
  bool has_types = false;  // Once one value has a type, every reference needs one.
  bool default_precedence = true;
  // With parts of the file left out, every symbol that they define would be reported as undefined.
  bool is_whole = true;
  Semantics semantics;  // All but what belongs to symbols, rules and the initial actions.
};

// Checks the symbols, numbers them and the rules, and resolves the references in actions.
// Requires at least one rule.
[[nodiscard]] std::optional<Specification> finish(Draft draft, Diagnostics& diagnostics);

}  // namespace takin::front
