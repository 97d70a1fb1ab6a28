// Everything that a grammar file says: the grammar, and the user's code and types around it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/regular/regex.h"
#include "grammar/code.h"
#include "grammar/grammar.h"
#include "grammar/lexicon.h"
#include "grammar/settings.h"
#include "grammar/syntax_tree.h"

namespace takin {

// %expect and %expect-rr, for the whole grammar or for one rule.
struct ExpectedConflicts {
  std::optional<std::size_t> shift_reduce;
  std::optional<std::size_t> reduce_reduce;
  Span span;
};

struct SymbolSemantics {
  std::string type;
  int code = -1;  // What yylex returns for a token.
  bool is_translatable = false;
  std::optional<ActionCode> destructor = {};
  std::optional<ActionCode> printer = {};
  // A soft keyword has a value only for when it is read as a name. Otherwise no action can see it.
  bool has_borrowed_value = false;
  std::string written_string =
      {};  // A string or an alias, with the escapes that the file gives it.
};

// Where a rule is in the syntax tree. Rule 0 and the rules of mid-rule actions are nowhere.
struct Origin {
  syntax::NodeId rule = none<syntax::NodeId>;  // None for a repetition, which rules share.
  syntax::NodeId body = none<syntax::NodeId>;  // The alternative, or the repetition's element.
};

struct Slot {
  std::string type;
  bool is_read_when_empty = false;  // By the action, which then finds an absent value.
  bool may_be_first = false;        // With no action, the first of these that is filled becomes $$.
};

enum class RestrictionId : std::uint32_t {};

// `!(a | b c)`: the input does not go on with any of these tokens.
struct Restriction {
  std::vector<Sentence> sequences;
  Span span;
};

// How a rule relates to the alternative that was written, which with EBNF stands for several.
struct Expansion {
  // A repetition's action finds in $$ nothing in the first round, and then the value so far.
  enum class Round : std::uint8_t { none, first, later };

  // The [names] of the symbols as written, from left to right; empty for a symbol without one.
  // Hidden rules have none: the rule that uses them names their symbols.
  std::vector<std::string> labels = {};
  // For each symbol of the right side, its place among those as written. A repetition takes a
  // place for each symbol in it, and this is the first. A tail has place 0.
  std::vector<std::uint32_t> places = {};
  // In the rule of a tail, the slot that each symbol of the right side moves to, or none.
  std::vector<SlotId> held_in = {};
  // In the rule that the tails belong to, the slots that it empties after its action.
  IdVector<SlotId, Slot> slots = {};
  Round round = Round::none;
  bool is_ebnf = false;          // Otherwise, the rule is as it was written.
  bool has_substitutes = false;  // Arguments or inlined rules stand in it where the file has names.
  // Each comes after so many symbols of the right side. Once a grammar is read, its rules obey
  // them.
  std::vector<std::pair<std::uint32_t, RestrictionId>> restrictions = {};
};

// What settles two parses of one stretch of input.
struct Preference {
  std::uint32_t level = 0;  // Of %dprec. The higher wins, if both have one.
  std::string merger = {};  // The function of %merge.
};

struct RuleSemantics {
  std::optional<ActionCode> action;
  ExpectedConflicts expected = {};
  bool has_prec = false;  // Its precedence token comes from %prec.
  Origin origin = {};
  // The symbols that its actions refer to by name, in order: 0 is the left side, and 1 is $1.
  std::vector<std::uint32_t> named = {};
  Expansion expansion = {};
  Preference preference = {};
};

// What was removed from the grammar as useless, for reports to list. Symbols go by the names that
// messages show.
struct Removed {
  struct Nonterminal {
    std::string name;
    std::string type;
  };
  struct Rule {
    std::string lhs;
    std::vector<std::string> rhs;
    SymbolId prec = none<SymbolId>;  // The token of its %prec.
  };

  std::vector<Nonterminal> nonterminals;
  std::vector<Rule> rules;
};

struct CodeBlock {
  enum class Place : std::uint8_t {
    top,            // %code top
    before_union,   // %{ %} before the first %union
    requirement,    // %code requires
    union_members,  // %union
    provision,      // %code provides
    after_union,    // %{ %} after it
    plain,          // %code
    epilogue,       // after the second %%
  };
  Place place;
  Code code;
};

struct Semantics {
  IdVector<SymbolId, SymbolSemantics> symbols;
  IdVector<RuleId, RuleSemantics> rules;
  std::vector<CodeBlock> blocks;
  std::vector<Code> parse_parameters;
  std::vector<Code> lex_parameters;
  std::vector<ActionCode> initial_actions;
  ExpectedConflicts expected;
  Settings settings;
  syntax::Tree tree;
  Removed removed;
  IdVector<RestrictionId, Restriction> restrictions;
  Lexicon lexicon;
};

struct PartitionBlock {
  regular::Regex regex;  // Its letters are tokens.
  Span span;
};

struct Specification {
  Grammar grammar;
  Semantics semantics;
  // The %partition lines. The first that matches is an input's block; the rest form one more.
  std::vector<PartitionBlock> partition = {};
};

}  // namespace takin
