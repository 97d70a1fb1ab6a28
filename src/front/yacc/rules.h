// From the rules of a .y file to those of a draft.
//
// The use of an inlined rule becomes a group of its alternatives. But an action runs when its rule
// is reduced, so an alternative that has one stays a hidden nonterminal of its own, and only hands
// on its precedence. So does one whose value or location is needed, unless it is a single symbol:
//
//     e: e op e { ... $2 ... }         op: '+' { ... } | '-' | "not" "in"
//
//     e: e (op₁ %prec '+' | '-' | op₂ %prec "in") e
#pragma once

#include "front/lowering/ebnf.h"
#include "front/yacc/templates.h"

namespace takin::front::yacc {

// All of these throw EndlessExpansion.
class RulesLowering {
public:
  RulesLowering(const syntax::Tree& tree, Context context);

  void lower(syntax::Node rule);
  // Instantiates the symbols of a %start that have arguments.
  void lower_start(syntax::Node declaration);
  // Adds the rules of all instances.
  void finish();

  // The alternatives of a template are read many times, and each fault is told once.
  void report_faults();

private:
  class AlternativeLowering;

  struct ReducedAlternative {
    Branch branch;
    bool has_actions = false;  // Otherwise only the uses that read it need it.
  };

  void lower(syntax::Node rule, const Instance* scope);
  [[nodiscard]] Element inlined(const Instance& instance, Span span, bool is_read);
  // Nothing if a condition leaves it out.
  [[nodiscard]] std::optional<Branch> inlined_alternative(const Instance& instance, Origin origin,
                                                          bool is_read);
  [[nodiscard]] Occurrence left_side_of(syntax::Node rule, const Instance& instance) const;

  const syntax::Tree& tree_;
  Diagnostics& reported_;
  Diagnostics faults_;
  Context context_;
  Templates templates_;
  std::vector<Span> unmarked_empty_rules_;
  bool marks_empty_rules_ = false;  // Some rule has %empty.
  std::size_t midrule_count_ = 0;
  std::size_t depth_ = 0;                  // Of the element that is being lowered.
  std::vector<const Instance*> inlining_;  // Each is inlined in the one before it.
  std::map<std::pair<NameId, syntax::NodeId>, ReducedAlternative> reduced_alternatives_;
};

}  // namespace takin::front::yacc
