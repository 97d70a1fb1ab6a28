#include "front/yacc/lowering.h"

#include <fmt/core.h>

#include <array>

#include "front/lowering/ebnf.h"
#include "front/lowering/variables.h"
#include "front/yacc/declarations.h"

namespace takin::front::yacc {
namespace {

using syntax::Kind;
using syntax::Node;

constexpr std::array<std::pair<std::string_view, SymbolId>, built_in_token_count> synonyms{
    {{"YYEOF", end_token}, {"YYerror", error_token}, {"YYUNDEF", undefined_token}}};

class AlternativeLowering {
public:
  AlternativeLowering(Context context, std::size_t& midrule_count, DraftRule& rule)
      : context_(context),
        draft_(context.draft),
        diagnostics_(context.diagnostics),
        midrule_count_(midrule_count),
        rule_(rule) {}

  void run(Node alternative) && {
    const Node::Children parts = alternative.children_after(alternative.first());
    rule_.span = alternative.first().span();
    for (const Node part : parts) {
      lower_part(part);
      // The span leaves out a final action, which can be pages long.
      if (!action_ || (elements_.empty() && !empty_.known())) {
        rule_.span = (*parts).span().through(part.span());
      }
    }
    if (action_) {
      rule_.action = code_of(*action_);
      if (const std::optional<Node> tag = action_->child(Kind::tag)) {
        diagnostics_.warn(Warning::other, tag->span(), "only midrule actions can be typed");
      }
    }
    if (empty_.known() && !elements_.empty()) {
      diagnostics_.error(empty_, "%empty on non-empty rule");
    } else if (!empty_.known() && elements_.empty()) {
      diagnostics_.warn(Warning::empty_rule, rule_.span, "empty rule without %empty");
    }
    lower_alternative(std::move(rule_), std::move(elements_), draft_, diagnostics_);
  }

private:
  void lower_part(Node part) {
    if (part.is(Kind::annotation)) return lower_annotation(part);
    // An action that something follows becomes a symbol of its own.
    if (action_) {
      elements_.push_back(lower_midrule_action(*action_, std::exchange(rule_.expected, {})));
      action_.reset();
    }
    if (part.is(Kind::element)) return elements_.push_back(lower_element(part));
    action_ = part;
    if (part.first().is(Kind::predicate)) {
      set_option({.name = "%?{...}", .span = braces_of(code_of(part))}, draft_.semantics.settings);
    }
  }

  [[nodiscard]] Code code_of(Node action) const {
    Code code = context_.code(action.child(Kind::code).value_or(action.first()));
    code.is_predicate = action.first().is(Kind::predicate);
    return code;
  }
  static Span braces_of(const Code& code) { return {code.span.begin - 1, code.span.end + 1}; }

  [[nodiscard]] std::optional<Declared<std::string>> type_of(Node action) const {
    const std::optional<Node> tag = action.child(Kind::tag);
    if (!tag) return std::nullopt;
    return Declared<std::string>{context_.value(*tag), tag->span()};
  }

  Element lower_midrule_action(Node action, ExpectedConflicts expected) {
    Code code = code_of(action);
    const Span span = braces_of(code);
    const NameId id = draft_.symbols.mention(fmt::format("$@{}", ++midrule_count_), span);
    draft_.symbols.define(id, span);
    draft_.symbols[id].type = type_of(action);
    const std::optional<Node> label = action.child(Kind::label);
    auto midrule = std::make_shared<MidruleAction>(MidruleAction{std::move(code), expected});
    return {Occurrence{id, span, label ? context_.value(*label) : "", std::move(midrule)}, span};
  }

  Element lower_element(Node node, bool is_separator = false) {
    const Node operand = node.first();
    const bool repeats = node.child(Kind::star) || node.child(Kind::plus);
    Element element{std::nullopt, node.span()};
    if (operand.is(Kind::group)) {
      lower_group(operand, repeats, element);
    } else {
      element.symbol = context_.mention(operand);
    }
    bool has_operator = false;
    for (const Node child : node.children_after(operand)) {
      if (child.is(Kind::label)) {
        element.label = context_.value(child);
        if (element.symbol) element.symbol->label = element.label;
      } else if (child.is(Kind::element)) {
        element.separator.push_back(lower_element(child, true));
      } else {
        if (element.symbol) element = {std::nullopt, node.span(), {{{std::move(element)}}}};
        element.is_optional = !child.is(Kind::plus);
        element.repeats = repeats;
        has_operator = true;
      }
    }
    element.node = node.id();
    if (!has_operator && !is_separator) warn_of_idle_brackets(element);
    return element;
  }

  void lower_group(Node group, bool repeats, Element& element) {
    context_.warn_not_posix(group.first().span(), "EBNF");
    for (const Node child : group.children()) {
      if (child.is(Kind::branch)) element.branches.push_back(lower_branch(child, repeats));
    }
  }

  // Only a repetition has rules of its own, and so a final action.
  Branch lower_branch(Node node, bool repeats) {
    Branch branch;
    for (const Node part : node.children()) {
      if (part.is(Kind::element)) branch.elements.push_back(lower_element(part));
      if (!part.is(Kind::action)) continue;
      if (repeats && node.children_after(part).empty()) {
        branch.action = code_of(part);
        branch.type = type_of(part);
      } else {
        branch.elements.push_back(lower_midrule_action(part, {}));
      }
    }
    return branch;
  }

  void warn_of_idle_brackets(const Element& group) {
    if (group.branches.size() != 1 || group.branches[0].elements.size() > 1) return;
    const std::vector<Element>& inside = group.branches[0].elements;
    if (!inside.empty() && !inside[0].symbol) return;
    diagnostics_.warn(Warning::other, group.span, "these parentheses group nothing")
        .help("a token takes quotes: '(' and ')'");
  }

  void lower_annotation(Node annotation) {
    const Node directive = annotation.first();
    const std::string_view name = context_.text(directive);
    if (name == "%empty") {
      context_.warn_not_posix(directive.span(), name);
      note_once(empty_, directive);
    } else if (name == "%prec") {
      note_once(precedence_, directive);
      lower_precedence_token(context_.mention(annotation.last()));
    } else if (name == "%expect" || name == "%expect-rr") {
      context_.read_expectation(annotation, rule_.expected);
    } else if (!draft_.semantics.settings.forks()) {
      diagnostics_.warn(Warning::other, directive.span(),
                        fmt::format("{} affects only GLR parsers", name));
    } else if (name == "%dprec") {
      rule_.preference.level = static_cast<std::uint32_t>(context_.number(annotation.last()));
    } else {
      rule_.preference.merger = context_.value(annotation.last());
    }
  }

  void note_once(Span& seen, Node directive) {
    if (seen.known()) {
      diagnostics_
          .error(directive.span(),
                 fmt::format("only one {} allowed per rule", context_.text(directive)))
          .note(seen, "previous declaration");
    }
    seen = directive.span();
  }

  void lower_precedence_token(const Occurrence& token) {
    if (draft_.symbols[token.symbol].kind == SymbolKind::undecided) {
      std::vector<std::string_view> names;
      for (const NameId id : draft_.symbols.symbols()) {
        if (draft_.symbols[id].precedence) names.emplace_back(draft_.symbols[id].name);
      }
      diagnostics_
          .warn(Warning::other, token.span,
                fmt::format("token for %prec is not defined: {}", token.label))
          .suggest(token.label, names);
    }
    draft_.symbols.set_kind(token.symbol, SymbolKind::token, token.span);
    rule_.precedence_token = token.symbol;
  }

  Context context_;
  Draft& draft_;
  Diagnostics& diagnostics_;
  std::size_t& midrule_count_;
  DraftRule& rule_;
  std::vector<Element> elements_;
  std::optional<Node> action_;  // The last one, while nothing follows it.
  Span empty_;
  Span precedence_;
};

void lower_rule(Node node, Context context, std::size_t& midrule_count) {
  std::vector<Occurrence> lhs;
  for (const Node element : node.first().children()) {
    if (!element.is(Kind::element)) continue;
    Occurrence& symbol = lhs.emplace_back(context.mention(element.first()));
    // The others go by their [names] alone: their own are mostly on the right side too.
    if (lhs.size() > 1) symbol.label.clear();
    if (const std::optional<Node> label = element.child(Kind::label)) {
      symbol.label = context.value(*label);
    }
  }
  if (lhs.size() == 1) context.draft.symbols.define(lhs[0].symbol, lhs[0].span);
  for (const Node child : node.children()) {
    if (!child.is(Kind::alternative) || context.diagnostics.overflowing()) continue;
    DraftRule rule{.lhs = lhs[0], .origin = {node.id(), child.id()}};
    rule.lhs_rest.assign(lhs.begin() + 1, lhs.end());
    AlternativeLowering(context, midrule_count, rule).run(child);
  }
}

}  // namespace

void lower(const syntax::Tree& tree, const Source& source, Draft& draft, Diagnostics& diagnostics) {
  for (const auto& [name, token] : synonyms) {
    draft.symbols.add_synonym(std::string(name), NameId{raw(token)});
  }
  const Context context{source, draft, diagnostics};
  DeclarationLowering declarations(context);
  std::size_t midrule_count = 0;
  bool is_among_rules = false;
  for (const Node item : tree.root().children()) {
    if (diagnostics.overflowing()) return;
    is_among_rules = is_among_rules || item.is(Kind::separator) || item.is(Kind::rule);
    if (const Directive* directive = directive_of(item, source)) {
      declarations.lower(item, *directive, is_among_rules);
    } else if (item.is(Kind::rule) && !item.child(Kind::malformed)) {
      lower_rule(item, context, midrule_count);
    } else if (item.is(Kind::prologue)) {
      declarations.lower_prologue(item);
    } else if (item.is(Kind::epilogue)) {
      draft.semantics.blocks.push_back(
          {CodeBlock::Place::epilogue, {context.value(item), item.span()}});
    }
  }
}

SymbolId built_in_synonym(std::string_view name) {
  for (const auto& [synonym, token] : synonyms) {
    if (name == synonym) return token;
  }
  return none<SymbolId>;
}

}  // namespace takin::front::yacc
