#include "front/yacc/templates.h"

#include <fmt/core.h>

#include "base/text.h"
#include "front/yacc/directives.h"

namespace takin::front::yacc {
namespace {

using syntax::Kind;
using syntax::Node;

constexpr std::size_t most_substitution_steps = 1'000'000;
constexpr std::size_t bytes_in_step = 20;

Node name_in(Node operand) {
  return operand.is(Kind::instance) ? operand.first() : operand;
}

std::vector<Node> arguments_in(Node operand) {
  std::vector<Node> arguments;
  for (const Node child : operand.children()) {
    if (child.is(Kind::element) || child.is(Kind::flag)) arguments.push_back(child);
  }
  return arguments;
}

// Whether it is an element with nothing but a name.
bool is_bare_name(Node node) {
  return node.is(Kind::element) && node.first().is(Kind::name) &&
         node.children_after(node.first()).empty();
}

std::string spell_token(Node token, const Instance* scope, const Context& context) {
  if (token.is(Kind::label)) return '[' + context.value(token) + ']';
  if (token.is(Kind::condition)) {
    const Argument* flag = argument_for(context.value(token), scope);
    return fmt::format("[{}{}]", context.text(token)[1],
                       flag == nullptr ? context.value(token) : flag->spelling);
  }
  if (!token.is(Kind::name) && !token.is(Kind::character) && !token.is(Kind::string)) {
    return std::string(context.text(token));
  }
  std::string name = symbol_name_of(token, context.source);
  if (const Argument* argument = argument_for(name, scope)) return argument->spelling;
  const SymbolTable& symbols = context.draft.symbols;
  const NameId id = symbols.find(name);
  return id == none<NameId> ? name : symbols[id].name;
}

// Calls `visit` with each leaf.
template <class Visit>
void for_each_token(Node node, Visit&& visit) {
  if (is_leaf(node.kind())) return visit(node);
  if (node.is(Kind::flag)) return;
  for (const Node child : node.children()) for_each_token(child, visit);
}

}  // namespace

const Argument* argument_for(std::string_view name, const Instance* scope) {
  if (scope == nullptr) return nullptr;
  const std::vector<std::string>& parameters = scope->of.parameters;
  const auto index =
      static_cast<std::size_t>(std::ranges::find(parameters, name) - parameters.begin());
  return index < parameters.size() ? &scope->arguments[index] : nullptr;
}

std::string spell_as_argument(Node node, const Instance* scope, const Context& context) {
  if (is_leaf(node.kind())) return spell_token(node, scope, context);
  if (node.is(Kind::flag)) return context.value(node.first()) + context.value(node.last());
  std::string text;
  for (const Node child : node.children()) {
    const bool is_spaced = child.is(Kind::bar) || (node.is(Kind::branch) && !text.empty());
    text += (is_spaced ? " " : "") + spell_as_argument(child, scope, context);
    if (child.is(Kind::bar) || child.is(Kind::comma)) text += ' ';
  }
  return text;
}

Templates::Templates(const syntax::Tree& tree, Context context) : context_(context) {
  std::map<std::string, Span> inlined;
  for (const Node item : tree.root().children()) {
    const Directive* directive = directive_of(item, context.source);
    if (directive == nullptr || directive->form != Directive::Form::inlined) continue;
    for (const Node name : item.children_after(item.first()))
      inlined.emplace(context.value(name), name.span());
  }
  for (const bool has_parameters : {true, false}) {
    for (const Node item : tree.root().children()) {
      if (item.is(Kind::rule) && !item.child(Kind::malformed) &&
          item.first().first().is(Kind::element) &&
          item.first().first().first().is(Kind::instance) == has_parameters) {
        add_rule(item, inlined);
      }
    }
  }
  for (const auto& [name, span] : inlined) {
    if (templates_.contains(name) || !context.draft.is_whole) continue;
    context.diagnostics.error(span, fmt::format("{} has no rules, so it cannot be inlined", name));
  }
}

void Templates::add_rule(Node rule, const std::map<std::string, Span>& inlined) {
  const Node head = rule.first().first().first();
  const std::string name = context_.value(name_in(head));
  const std::vector<std::string> parameters = read_parameters(head);
  if (parameters.empty() && !inlined.contains(name) && !templates_.contains(name)) return;
  Template& known = templates_.try_emplace(name, Template{name_in(head), parameters}).first->second;
  known.is_inline = inlined.contains(name);
  if (known.parameters == parameters) return known.rules.push_back(rule);
  context_.diagnostics
      .error(head.span(), fmt::format("all rules of {} must have the same parameters", name))
      .note(known.name.span(), "these differ");
}

std::vector<std::string> Templates::read_parameters(Node head) const {
  std::vector<std::string> parameters;
  for (const Node parameter : arguments_in(head)) {
    std::string name(context_.text(parameter));
    if (std::ranges::count(parameters, name) > 0) {
      context_.diagnostics.error(parameter.span(),
                                 fmt::format("two parameters are called {}", name));
    }
    parameters.push_back(std::move(name));
  }
  return parameters;
}

bool Templates::is_use(Node operand) const {
  return operand.is(Kind::instance) ||
         (operand.is(Kind::name) && templates_.contains(context_.text(operand)));
}

Template* Templates::find(Node use) {
  const std::string name = context_.value(name_in(use));
  const auto found = templates_.find(name);
  if (found == templates_.end()) {
    // It may be among the rules that have syntax errors.
    if (!context_.draft.is_whole) return nullptr;
    std::vector<std::string_view> names;
    for (const auto& [known, one] : templates_) names.emplace_back(known);
    context_.diagnostics.error(use.span(), fmt::format("{} is no rule with parameters", name))
        .suggest(name, names);
    return nullptr;
  }
  Template& of = found->second;
  of.is_used = true;
  const std::size_t count = arguments_in(use).size();
  if (count == of.parameters.size()) return &of;
  context_.diagnostics
      .error(use.span(), fmt::format("{} takes {}, and has {} here", name,
                                     counted(of.parameters.size(), "argument"), count))
      .note(of.name.span(), "it is defined here");
  return nullptr;
}

std::optional<Argument> Templates::bind(Node node, const std::string& parameter,
                                        const Instance* scope) {
  if (const Argument* passed =
          is_bare_name(node) ? argument_for(context_.text(node), scope) : nullptr) {
    Argument argument = *passed;
    if (argument.is_flag()) argument.spelling = argument.spelling[0] + parameter;
    return argument;
  }
  if (node.is(Kind::flag) && context_.text(node.last()) != parameter) {
    context_.diagnostics.error(node.span(),
                               fmt::format("the parameter in this place is {}", parameter));
    return std::nullopt;
  }
  Argument argument{{}, node, scope};
  bool has_action = false;
  for_each_token(node, [&](Node token) {
    has_action = has_action || token.is(Kind::code);
    const Argument* inner =
        token.is(Kind::name) ? argument_for(context_.text(token), scope) : nullptr;
    if (inner == nullptr) return;
    spend(inner->sources.size() + (inner->spelling.size() / bytes_in_step), node.span());
    for (const auto& [source, is_larger] : inner->sources) argument.sources[source] = true;
  });
  if (has_action) {
    context_.diagnostics.error(node.span(), "an argument cannot hold an action")
        .help("give it a rule of its own");
    return std::nullopt;
  }
  argument.spelling = spell_as_argument(node, scope, context_);
  return argument;
}

// An argument that comes back to its parameter inside a larger one would do so again and again.
// Only a change of flags could stop that.
void Templates::check_growth(const Template& of, std::vector<Argument>& arguments, Node use) {
  std::string owner = context_.value(of.name);
  for (const Argument& argument : arguments)
    owner += argument.is_flag() ? argument.spelling[0] : ',';
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (arguments[i].is_flag() || !arguments[i].sources[owner + of.parameters[i]]) continue;
    context_.diagnostics
        .error(use.span(),
               fmt::format("{} expands without end: its parameter {} grows each time, here to {}",
                           context_.text(of.name), of.parameters[i], arguments[i].spelling))
        .help("a rule that leads back to itself must pass its arguments on as they are");
    throw EndlessExpansion{};
  }
}

const Instance* Templates::instantiate(Node use, const Instance* scope) {
  const Template* of = find(use);
  if (of == nullptr) return nullptr;
  std::string name = context_.value(of->name);
  std::vector<Argument> arguments;
  for (const Node node : arguments_in(use)) {
    std::optional<Argument> argument = bind(node, of->parameters[arguments.size()], scope);
    if (!argument) return nullptr;
    spend(1 + argument->sources.size() + (argument->spelling.size() / bytes_in_step), use.span());
    name += (arguments.empty() ? "<" : ", ") + argument->spelling;
    arguments.push_back(std::move(*argument));
  }
  if (!arguments.empty()) name += '>';
  SymbolTable& symbols = context_.draft.symbols;
  const NameId symbol = symbols.mention(name, use.span());
  if (const auto known = instances_.find(symbol); known != instances_.end()) return &known->second;
  check_growth(*of, arguments, use);
  const Instance* instance =
      &instances_.emplace(symbol, Instance{*of, std::move(arguments), symbol}).first->second;
  symbols.define(symbol, of->name.span());
  symbols[symbol].stem = context_.value(of->name);
  if (!of->is_inline) pending_.push_back(instance);
  return instance;
}

const Instance* Templates::take_pending() {
  if (pending_.empty()) return nullptr;
  const Instance* instance = pending_.front();
  pending_.pop_front();
  return instance;
}

NameId Templates::add_inlined_symbol(const Instance& instance, Span span) {
  SymbolTable& symbols = context_.draft.symbols;
  const NameId id = symbols.mention(fmt::format("%inline {}", inlined_symbols_.size()), span);
  symbols.define(id, span);
  symbols[id].name = symbols[instance.symbol].name;
  symbols[id].stem = symbols[instance.symbol].stem;
  symbols[id].is_hidden = symbols[id].is_inlined = true;
  inlined_symbols_.emplace_back(id, &instance);
  return id;
}

void Templates::spend(std::size_t steps, Span span) {
  if ((steps_ += steps) <= most_substitution_steps) return;
  context_.diagnostics.error(span, "the rules that are inlined or have parameters expand too far")
      .help("each use of an inlined rule or a parameter is a copy of all that it stands for");
  throw EndlessExpansion{};
}

Declared<std::string> Templates::with_argument_types(const Declared<std::string>& type,
                                                     const Instance& instance) {
  std::string text;
  std::string_view rest = type.value;
  for (std::size_t at = 0; (at = rest.find('$')) != std::string_view::npos;) {
    text += rest.substr(0, at);
    rest.remove_prefix(at + 1);
    const std::string_view name(rest.begin(), std::ranges::find_if_not(rest, is_word_character));
    rest.remove_prefix(name.size());
    const Argument* argument = argument_for(name, &instance);
    if (argument == nullptr) {
      context_.diagnostics.error(type.span, fmt::format("this rule has no parameter {}", name));
    } else if (const std::optional<std::string> inner = type_of(*argument)) {
      spend(1 + (inner->size() / bytes_in_step), type.span);
      text += *inner;
    } else {
      context_.diagnostics
          .error(argument->node.span(), fmt::format("{} has no type", argument->spelling))
          .note(type.span, "this one is made from it");
    }
  }
  return {text += rest, type.span};
}

std::optional<std::string> Templates::type_of(const Argument& argument) {
  const Node operand = argument.node.first();
  const auto is_label = [](Node child) { return child.is(Kind::label); };
  if (argument.is_flag() || operand.is(Kind::group) ||
      !std::ranges::all_of(argument.node.children_after(operand), is_label))
    return std::nullopt;
  if (const Argument* passed = argument_for(context_.text(operand), argument.scope))
    return type_of(*passed);
  std::optional<Declared<std::string>> type;
  if (!is_use(operand)) {
    const NameId symbol = context_.mention(operand).symbol;
    type = context_.draft.symbols[symbol].type;
  } else if (const Instance* instance = instantiate(operand, argument.scope)) {
    type = type_of(*instance);
  }
  return type ? std::optional(type->value) : std::nullopt;
}

std::optional<Declared<std::string>> Templates::type_of(const Instance& instance) {
  const SymbolTable& symbols = context_.draft.symbols;
  for (const NameId id : {instance.symbol, symbols.find(context_.value(instance.of.name))}) {
    if (id == none<NameId>) continue;
    if (const auto type = symbols[id].type) return with_argument_types(*type, instance);
  }
  return std::nullopt;
}

void Templates::inherit(NameId heir, NameId from) const {
  SymbolEntry& entry = context_.draft.symbols[heir];
  const SymbolEntry& declared = context_.draft.symbols[from];
  if (!entry.type) entry.type = declared.type;
  if (!entry.destructor) entry.destructor = declared.destructor;
  if (!entry.printer) entry.printer = declared.printer;
}

void Templates::finish() {
  SymbolTable& symbols = context_.draft.symbols;
  for (const auto& [name, one] : templates_) {
    const NameId id = symbols.mention(name, one.name.span());
    symbols.define(id, one.name.span());
    if (symbols[id].kind == SymbolKind::nonterminal) symbols[id].kind = SymbolKind::substituted;
    if (one.is_used || !context_.draft.is_whole || context_.source.is_imported(one.name.span()))
      continue;
    context_.diagnostics
        .warn(Warning::other, one.name.span(),
              fmt::format("nonterminal useless in grammar: {}", name))
        .note({}, "no rule uses it");
  }
  for (const auto& [symbol, instance] : instances_) {
    const std::optional<Declared<std::string>> type = type_of(instance);
    SymbolEntry& entry = symbols[symbol];
    entry.type = type;
    inherit(symbol, symbols.find(entry.stem));
    if (instance.of.is_inline && entry.kind == SymbolKind::nonterminal)
      entry.kind = SymbolKind::substituted;
  }
  for (const auto& [symbol, instance] : inlined_symbols_) inherit(symbol, instance->symbol);
}

}  // namespace takin::front::yacc
