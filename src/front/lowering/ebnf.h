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

// A symbol, or else a group. `x?` is an optional group with the one branch `x`. An inlined rule is
// a group too, and so is an argument. A group with no branches matches nothing.
struct Element {
  std::optional<Occurrence> symbol;
  Span span;
  std::vector<Branch> branches = {};
  bool is_optional = false;
  bool repeats = false;
  std::vector<Element> separator = {};  // None or one.
  std::string label = {};
  syntax::NodeId node = none<syntax::NodeId>;
  bool is_mark = false;  // See marks.h.
  // Of a group that stands for a name: what actions call it, and what messages do.
  std::string name = {};
  std::string spelling = {};
  // Of an inlined alternative that stays a symbol, the labels of the nodes that it gives.
  std::optional<std::vector<std::string>> inlined_labels = {};
};

// The [names] of the symbols in these elements, as in Expansion::labels.
[[nodiscard]] std::vector<std::string> labels_of(std::span<const Element> elements);

// As a grammar could write it, without labels and code.
[[nodiscard]] std::string spell(const Element& element, const SymbolTable& symbols);

// Adds `rule` to the draft, with `elements` as its right side.
void lower_alternative(DraftRule rule, std::vector<Element> elements, Draft& draft,
                       Diagnostics& diagnostics);

}  // namespace takin::front
