// EBNF, whatever notation it was written in, and the nonterminals that its repetitions need.
//
// `x*` is `(x+)?`, and `x+` is a hidden left-recursive nonterminal that all its uses share:
//
//     call: NAME '(' (expr (',' expr)*)? ')'
//
//     call: NAME '(' (expr (',' expr)+?)? ')'
//     (',' expr)+: ',' expr | (',' expr)+ ',' expr
//
// What is left has only groups and options, which expansion.h turns into plain rules.
#pragma once

#include "front/lowering/draft.h"

namespace takin::front {

struct Element;

// An alternative of a group.
struct Branch {
  std::vector<Element> elements;
  std::optional<Code> action = {};  // The final one, which only a repeated group has.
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
  syntax::NodeId node = none<syntax::NodeId>;
};

// Adds `rule` to the draft, with `elements` as its right side.
void lower_alternative(DraftRule rule, std::vector<Element> elements, Draft& draft,
                       Diagnostics& diagnostics);

}  // namespace takin::front
