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
};

// Where the parts of a rule stand in its file, for writing it again with other symbols.
struct RuleText {
  struct Name {
    Span span;
    std::string label = {};  // What the rule's actions call it, if they do so by name.
  };

  Name head = {};
  Span extent = {};  // From the colon or bar through the action. Nowhere for a mid-rule action.
  std::vector<Name> rhs = {};
};

// How a rule relates to the alternative that was written, which with EBNF stands for several.
struct Expansion {
  // A repetition's action finds in $$ nothing in the first round, and then the value so far.
  enum class Round : std::uint8_t { none, first, later };

  // The [names] of the symbols as written, from left to right; empty for a symbol without one.
  // The rules of a repetition are shared, so they have none: the rule that uses it names them.
  std::vector<std::string> labels = {};
  // For each symbol of the right side, its place among those as written. A repetition takes a
  // place for each symbol in it, and this is the first.
  std::vector<std::uint32_t> places = {};
  Round round = Round::none;
  bool is_ebnf = false;  // Otherwise, the rule is as it was written.
};

struct RuleSemantics {
  std::optional<ActionCode> action;
  ExpectedConflicts expected = {};
  Span removal = {};      // The text to delete to remove the rule. Nowhere for a mid-rule action.
  bool has_prec = false;  // Its precedence token comes from %prec.
  RuleText text = {};
  Expansion expansion = {};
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

// Where in the file declarations can be added.
struct Layout {
  std::uint32_t first_precedence = Span::nowhere;
  std::uint32_t end_of_declarations = Span::nowhere;
  Span start = {};  // The symbol after %start.
  // The directives about conflicts and takin's own, none of which a cover needs.
  std::vector<Span> conflict_directives = {};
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
  Layout layout;
  Removed removed;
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
