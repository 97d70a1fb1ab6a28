// The rules that are lowered where they are used: those with parameters, and those of %inline.
//
//     list<item>: item | list<item> ',' item ;
//
// `list<expr>` is an *instance*: the template's text, read with `item` standing for `expr`. It is a
// nonterminal with that name, so uses that are spelled alike share it. An argument stays a piece of
// the syntax tree, and is lowered anew wherever its parameter stands.
#pragma once

#include <deque>
#include <map>

#include "front/yacc/context.h"

namespace takin::front::yacc {

struct Template {
  syntax::Node name;  // In its first rule.
  std::vector<std::string> parameters;
  std::vector<syntax::Node> rules = {};
  bool is_inline = false;
  bool is_used = false;
};

struct Instance;

struct Argument {
  std::string spelling;
  syntax::Node node;      // An element or a flag.
  const Instance* scope;  // Gives the parameters in it their meaning. Null outside a template.
  // The parameters whose arguments went into this one, and whether it is larger than they were.
  std::map<std::string, bool> sources = {};

  [[nodiscard]] bool is_flag() const { return node.is(syntax::Kind::flag); }
};

struct Instance {
  const Template& of;
  std::vector<Argument> arguments;
  NameId symbol;
};

// What `name` stands for in `scope`, or null if it is no parameter.
[[nodiscard]] const Argument* argument_for(std::string_view name, const Instance* scope);

// One spelling for all that differ only in blanks, aliases, and the names of parameters.
[[nodiscard]] std::string spell_as_argument(syntax::Node node, const Instance* scope,
                                            const Context& context);

// Ends the lowering, which could otherwise fill the memory. The error is already reported.
struct EndlessExpansion {};

class Templates {
public:
  Templates(const syntax::Tree& tree, Context context);

  [[nodiscard]] bool empty() const { return templates_.empty(); }
  // Whether this is a template's name, or has arguments.
  [[nodiscard]] bool is_use(syntax::Node operand) const;

  // Null after an error.
  [[nodiscard]] const Instance* instantiate(syntax::Node use, const Instance* scope);
  // An instance whose rules have yet to be lowered, or null.
  [[nodiscard]] const Instance* take_pending();
  // Makes a hidden nonterminal for one alternative of an inlined rule.
  [[nodiscard]] NameId add_inlined_symbol(const Instance& instance, Span span);

  // In a type, $item stands for that of the argument.
  [[nodiscard]] Declared<std::string> with_argument_types(const Declared<std::string>& type,
                                                          const Instance& instance);

  // Counts the work of a substitution against the limit.
  void spend(std::size_t steps, Span span);

  // Gives each symbol what was declared for its template, and warns of unused templates.
  void finish();

private:
  void add_rule(syntax::Node rule, const std::map<std::string, Span>& inlined);
  [[nodiscard]] std::vector<std::string> read_parameters(syntax::Node head) const;
  [[nodiscard]] Template* find(syntax::Node use);
  [[nodiscard]] std::optional<Argument> bind(syntax::Node node, const std::string& parameter,
                                             const Instance* scope);
  void check_growth(const Template& of, std::vector<Argument>& arguments, syntax::Node use);
  [[nodiscard]] std::optional<std::string> type_of(const Argument& argument);
  [[nodiscard]] std::optional<Declared<std::string>> type_of(const Instance& instance);
  void inherit(NameId heir, NameId from) const;

  Context context_;
  std::map<std::string, Template, std::less<>> templates_;
  std::map<NameId, Instance> instances_;
  std::deque<const Instance*> pending_;
  std::vector<std::pair<NameId, const Instance*>> inlined_symbols_;
  std::size_t steps_ = 0;
};

}  // namespace takin::front::yacc
