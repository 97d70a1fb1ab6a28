// Lowering EBNF to plain rules.
//
// A nonterminal for `x?` or `x*` would make the parser decide that x is absent before it has seen
// what follows, and so add conflicts. So groups and options are multiplied out in place, and `x*`
// is `(x+)?`. Only `x+` gets a nonterminal, a left-recursive one that all its uses share:
//
//     call: NAME '(' (expr (',' expr)*)? ')'
//
//     call: NAME '(' expr (',' expr)+ ')' | NAME '(' expr ')' | NAME '(' ')'
//     (',' expr)+: ',' expr | (',' expr)+ ',' expr
#pragma once

#include "front/lowering/draft.h"

namespace takin::front {

struct Element;

// An alternative of a group.
struct Branch {
  std::vector<Element> elements;
  std::optional<Code> action = {};
  std::optional<Declared<std::string>> type = {};  // The <tag> before the action.
};

// A symbol, or else a group. `x?` is an optional group with the one branch `x`.
struct Element {
  std::optional<Occurrence> symbol;
  Span span;
  std::vector<Branch> branches = {};
  bool is_optional = false;
  bool repeats = false;
  std::vector<Element> separator = {};  // None or one.
  std::string label = {};
};

// Adds to the draft a rule like `pattern` for each right side that `elements` stand for.
void lower_alternative(const DraftRule& pattern, std::vector<Element> elements, Draft& draft,
                       Diagnostics& diagnostics);

}  // namespace takin::front
