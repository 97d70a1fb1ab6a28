// Everything that a grammar file says: the grammar, and the user's code and types around it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "grammar/grammar.h"
#include "grammar/settings.h"
#include "regular/regex.h"

namespace takin {

// User code that is copied as it is. The span is that of the text, inside its delimiters.
struct Code {
  std::string text;
  Span span;
};

// A `$` or `@` in an action, with its name resolved.
struct Reference {
  enum class Kind : std::uint8_t { value, location };

  Kind kind = Kind::value;
  std::optional<int> offset;   // From the top of the stack, so never above 0. Empty for $$ and @$.
  std::string type = {};       // From `$<type>1`, or else from the symbol's declaration.
  std::size_t left_index = 0;  // Without an offset: which symbol of the left side, so 1 for $$2.
};

// User code with references in it. The span includes the braces, as the parts do.
struct ActionCode {
  std::vector<std::variant<std::string, Reference>> parts;
  Span span;
  bool is_blank = false;  // Nothing but white space and comments stands between the braces.
};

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

struct RuleSemantics {
  std::optional<ActionCode> action;
  ExpectedConflicts expected = {};
  Span removal = {};      // The text to delete to remove the rule. Nowhere for a mid-rule action.
  bool has_prec = false;  // Its precedence token comes from %prec.
  RuleText text = {};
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
