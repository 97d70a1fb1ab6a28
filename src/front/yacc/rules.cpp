#include "front/yacc/rules.h"

#include <fmt/core.h>

#include "front/lowering/actions.h"
#include "front/lowering/marks.h"
#include "front/lowering/variables.h"

namespace takin::front::yacc {
namespace {

using syntax::Kind;
using syntax::Node;

bool is_ordinary(const Element& element) {
  return !element.is_mark;
}

// Actions cannot reach into a substitute by the names of its symbols, which they do not show.
void hide_names(Element& element) {
  if (element.symbol && element.label.empty()) element.symbol->label.clear();
  element.name.clear();
  if (!element.spelling.empty()) return;  // It is a substitute itself.
  for (Branch& branch : element.branches) std::ranges::for_each(branch.elements, hide_names);
}

Element group_of(Element only, Span span) {
  return {std::nullopt, span, {{{std::move(only)}}}};
}

// Whether it is one symbol, however its groups go.
bool is_one_symbol(std::span<const Element> elements) {
  if (std::ranges::count_if(elements, is_ordinary) != 1) return false;
  const Element& only = *std::ranges::find_if(elements, is_ordinary);
  return !only.is_optional && !only.repeats &&
         std::ranges::all_of(only.branches,
                             [](const Branch& branch) { return is_one_symbol(branch.elements); });
}

}  // namespace

class RulesLowering::AlternativeLowering {
public:
  // With `is_read`, the alternative's own value or location is needed.
  AlternativeLowering(RulesLowering& owner, const Instance* scope, DraftRule rule,
                      bool is_read = false)
      : owner_(owner),
        context_(owner.context_),
        draft_(context_.draft),
        diagnostics_(context_.diagnostics),
        scope_(scope),
        rule_(std::move(rule)),
        is_read_(is_read) {}

  // Returns false if a condition leaves the alternative out.
  bool read() {
    const Node alternative = owner_.tree_[rule_.origin.body];
    if (!meets_conditions(alternative)) return false;
    if (!owner_.templates_.empty()) find_mentions(alternative);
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
    if (empty_.known() && count_ > 0) {
      diagnostics_.error(empty_, "%empty on non-empty rule");
    } else if (!empty_.known() && count_ == 0) {
      owner_.unmarked_empty_rules_.push_back(rule_.span);
    }
    owner_.marks_empty_rules_ = owner_.marks_empty_rules_ || empty_.known();
    return true;
  }

  void add_rule() && {
    lower_alternative(std::move(rule_), std::move(elements_), draft_, diagnostics_);
  }

  // The rest is for an alternative that is inlined.
  [[nodiscard]] bool has_actions() const { return has_actions_; }
  [[nodiscard]] bool needs_reduction() const {
    return has_actions_ || (is_read_ && !is_one_symbol(elements_));
  }

  Branch into_branch() && {
    std::ranges::for_each(elements_, hide_names);
    if (rule_.precedence_token != none<NameId>) {
      elements_.push_back(precedence_mark(rule_.precedence_token, precedence_, draft_));
    }
    return {std::move(elements_)};
  }

  Branch into_reduced_branch() && {
    rule_.lhs.symbol = owner_.templates_.add_inlined_symbol(*scope_, rule_.span);
    Branch branch{{{.symbol = Occurrence{rule_.lhs.symbol, rule_.span},
                    .span = rule_.span,
                    .inlined_labels = labels_of(elements_)}}};
    if (const NameId token = one_precedence_token(); token != none<NameId>) {
      branch.elements.push_back(precedence_mark(token, rule_.span, draft_));
    }
    std::move(*this).add_rule();
    return branch;
  }

private:
  NameId one_precedence_token() {
    if (rule_.precedence_token != none<NameId>) return rule_.precedence_token;
    const std::set<NameId> tokens = last_tokens(elements_, draft_);
    const auto level_of = [&](NameId token) {
      const bool has_one = token != none<NameId> && draft_.symbols[token].precedence;
      return has_one ? draft_.symbols[token].precedence->value.level : 0;
    };
    if (tokens.empty()) return none<NameId>;
    if (std::ranges::count(tokens, level_of(*tokens.begin()), level_of) != std::ssize(tokens)) {
      diagnostics_
          .error(rule_.span,
                 "this inlined alternative has a value of its own, and so needs one precedence")
          .help("its last token can be of several levels: give each an alternative, or add %prec");
    }
    return *tokens.begin();
  }

  bool meets_conditions(Node node) {
    return std::ranges::all_of(node.children(), [&](Node child) {
      if (!child.is(Kind::condition)) return true;
      const std::string name = context_.value(child);
      const Argument* argument = argument_for(name, scope_);
      if (argument != nullptr && argument->is_flag())
        return argument->spelling[0] == context_.text(child)[1];
      if (argument == nullptr) {
        diagnostics_.error(child.span(), fmt::format("this rule has no parameter {}", name));
      } else {
        diagnostics_
            .error(argument->node.span(), fmt::format("this argument must be +{0} or ~{0}", name))
            .note(child.span(), "it is tested here");
      }
      return true;
    });
  }

  void find_mentions(Node alternative) {
    for (const syntax::NodeId id : alternative.descendants()) {
      if (!owner_.tree_[id].is(Kind::action)) continue;
      has_actions_ = true;
      mentions_.add(code_of(owner_.tree_[id]));
    }
    if (scope_ != nullptr)
      owner_.templates_.spend(alternative.descendants().size() / 4, alternative.span());
    const auto is_typed = [&](NameId id) { return id != none<NameId> && draft_.symbols[id].type; };
    const bool has_type = is_typed(rule_.lhs.symbol) ||
                          is_typed(draft_.symbols.find(draft_.symbols[rule_.lhs.symbol].stem));
    const bool is_inlined = scope_ != nullptr && scope_->of.is_inline;
    if (!alternative.child(Kind::action) && (is_inlined ? is_read_ : has_type))
      mentions_.numbers.insert(1);
  }

  void lower_part(Node part) {
    if (part.is(Kind::annotation)) return lower_annotation(part);
    if (part.is(Kind::condition)) return;
    // It takes no input, so an action before it can still be the final one.
    if (part.is(Kind::restriction)) return elements_.push_back(lower_restriction(part));
    // An action that something follows becomes a symbol of its own.
    if (action_) {
      elements_.push_back(lower_midrule_action(*action_, std::exchange(rule_.expected, {})));
      action_.reset();
      ++count_;
    }
    if (part.is(Kind::element)) {
      return elements_.push_back(lower_element(part, mentions_.numbers.contains(++count_)));
    }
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
    const Declared<std::string> type{context_.value(*tag), tag->span()};
    return scope_ == nullptr ? type : owner_.templates_.with_argument_types(type, *scope_);
  }

  Element lower_midrule_action(Node action, ExpectedConflicts expected) {
    Code code = code_of(action);
    const Span span = braces_of(code);
    const std::optional<Declared<std::string>> type = type_of(action);
    const NameId id = draft_.symbols.mention(fmt::format("$@{}", ++owner_.midrule_count_), span);
    draft_.symbols.define(id, span);
    draft_.symbols[id].type = type;
    const std::optional<Node> label = action.child(Kind::label);
    auto midrule = std::make_shared<MidruleAction>(MidruleAction{std::move(code), expected});
    return {Occurrence{id, span, label ? context_.value(*label) : "", std::move(midrule)}, span};
  }

  Element lower_restriction(Node node) {
    context_.warn_not_posix(node.first().span(), "restrictions");
    return restriction_mark(lower_element(node.last(), false, true), node.span(), draft_,
                            diagnostics_);
  }

  // With `is_read`, an action needs its value or its location.
  Element lower_element(Node node, bool is_read, bool may_have_idle_brackets = false) {
    constexpr std::size_t deepest = 300;
    if (++owner_.depth_ > deepest) {
      diagnostics_.error(node.span(), "inlined rules and arguments are nested too deeply");
      throw EndlessExpansion{};
    }
    const Node operand = node.first();
    const bool repeats = node.child(Kind::star) || node.child(Kind::plus);
    const std::optional<Node> label = node.child(Kind::label);
    is_read = is_read || (label && mentions_.names.contains(context_.value(*label)));
    Element element = operand.is(Kind::group) ? lower_group(operand, repeats, is_read)
                                              : lower_symbol(operand, is_read);
    element.span = node.span();
    bool has_operator = false;
    for (const Node child : node.children_after(operand)) {
      if (child.is(Kind::label)) {
        element.label = context_.value(child);
        if (element.symbol) element.symbol->label = element.label;
      } else if (child.is(Kind::element)) {
        element.separator.push_back(lower_element(child, false, true));
      } else {
        if (!operand.is(Kind::group) && !has_operator)
          element = group_of(std::move(element), node.span());
        element.is_optional = !child.is(Kind::plus);
        element.repeats = repeats;
        has_operator = true;
      }
    }
    element.node = node.id();
    if (operand.is(Kind::group) && !has_operator && !may_have_idle_brackets)
      warn_of_idle_brackets(operand);
    --owner_.depth_;
    return element;
  }

  Element lower_symbol(Node operand, bool is_read) {
    const Span span = operand.span();
    const Argument* argument = argument_for(context_.text(operand), scope_);
    if (argument == nullptr && !owner_.templates_.is_use(operand))
      return {context_.mention(operand), span};
    rule_.expansion.has_substitutes = true;
    const std::string name = context_.value(operand.is(Kind::instance) ? operand.first() : operand);
    is_read = is_read || mentions_.names.contains(name);
    Element element = argument != nullptr ? lower_argument(*argument, operand, is_read)
                                          : lower_use(operand, is_read);
    (element.symbol ? element.symbol->label : element.name) = name;
    return element;
  }

  Element lower_use(Node use, bool is_read) {
    context_.warn_not_posix(use.span(), "inlined rules and parameters");
    const Instance* instance = owner_.templates_.instantiate(use, scope_);
    if (instance == nullptr) return {std::nullopt, use.span(), {Branch()}};
    if (instance->of.is_inline) return owner_.inlined(*instance, use.span(), is_read);
    return {Occurrence{instance->symbol, use.span()}, use.span()};
  }

  Element lower_argument(const Argument& argument, Node parameter, bool is_read) {
    if (argument.is_flag()) {
      diagnostics_.error(argument.node.span(), "this argument must be a symbol or a group")
          .note(parameter.span(), "it is used here");
      return {std::nullopt, parameter.span(), {Branch()}};
    }
    owner_.templates_.spend(1 + (argument.node.descendants().size() / 4), argument.node.span());
    Element element = AlternativeLowering(owner_, argument.scope, {.lhs = rule_.lhs})
                          .lower_element(argument.node, is_read, true);
    if (element.symbol && element.label.empty()) return element;
    hide_names(element);
    element = group_of(std::move(element), parameter.span());
    element.spelling = argument.spelling;
    return element;
  }

  Element lower_group(Node group, bool repeats, bool is_read) {
    context_.warn_not_posix(group.first().span(), "EBNF");
    Element element{std::nullopt, group.span()};
    for (const Node child : group.children()) {
      if (!child.is(Kind::branch)) continue;
      if (child.child(Kind::condition)) rule_.expansion.has_substitutes = true;
      if (meets_conditions(child))
        element.branches.push_back(lower_branch(child, repeats, is_read && !repeats));
    }
    return element;
  }

  // Only a repetition has rules of its own, and so a final action.
  Branch lower_branch(Node node, bool repeats, bool is_read) {
    const auto is_counted = [](Node part) {
      return part.is(Kind::element) || part.is(Kind::action);
    };
    const bool has_action = node.child(Kind::action).has_value();
    is_read = is_read && std::ranges::count_if(node.children(), is_counted) == 1;
    Branch branch;
    int number = 0;
    for (const Node part : node.children()) {
      if (is_counted(part)) ++number;
      if (part.is(Kind::restriction)) branch.elements.push_back(lower_restriction(part));
      if (part.is(Kind::element)) {
        branch.elements.push_back(
            lower_element(part, is_read || (has_action && mentions_.numbers.contains(number))));
      }
      if (!part.is(Kind::action)) continue;
      if (repeats && std::ranges::none_of(node.children_after(part), is_counted)) {
        branch.action = code_of(part);
        branch.type = type_of(part);
      } else {
        branch.elements.push_back(lower_midrule_action(part, {}));
      }
    }
    return branch;
  }

  void warn_of_idle_brackets(Node group) {
    if (group.child(Kind::bar)) return;
    std::size_t count = 0;
    for (const Node part : group.child(Kind::branch)->children()) {
      if (part.is(Kind::annotation)) continue;
      const bool is_symbol =
          part.is(Kind::action) ||
          (part.is(Kind::element) && !part.child(Kind::group) && !part.child(Kind::question) &&
           !part.child(Kind::star) && !part.child(Kind::plus));
      if (!is_symbol || ++count > 1) return;
    }
    diagnostics_.warn(Warning::other, group.span(), "these parentheses group nothing")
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
      lower_precedence_token(annotation.last());
    } else if (scope_ != nullptr && scope_->of.is_inline) {
      diagnostics_.error(directive.span(), fmt::format("an inlined rule cannot have {}", name))
          .help("give it to the alternative that uses this rule");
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

  void lower_precedence_token(Node node) {
    const Argument* argument = argument_for(context_.text(node), scope_);
    const Element given = argument == nullptr ? Element{context_.mention(node), node.span()}
                                              : lower_argument(*argument, node, false);
    if (!given.symbol) {
      diagnostics_.error(node.span(), "the argument for %prec must be one token");
      return;
    }
    const Occurrence& token = *given.symbol;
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

  RulesLowering& owner_;
  Context context_;
  Draft& draft_;
  Diagnostics& diagnostics_;
  const Instance* scope_;
  DraftRule rule_;
  bool is_read_;
  std::vector<Element> elements_;
  int count_ = 0;               // Of the elements that `$n` counts.
  std::optional<Node> action_;  // The last one, while nothing follows it.
  Span empty_;
  Span precedence_;
  // These two are known only in a grammar that has templates.
  Mentions mentions_;
  bool has_actions_ = false;
};

RulesLowering::RulesLowering(const syntax::Tree& tree, Context context)
    : tree_(tree),
      reported_(context.diagnostics),
      context_{context.source, context.draft, faults_},
      templates_(tree, context_) {
  report_faults();
}

void RulesLowering::report_faults() {
  const Diagnostics faults = std::exchange(faults_, {});
  for (const Diagnostic& fault : faults.all()) {
    if (context_.draft.reported.emplace(fault.where.begin, fault.message).second)
      reported_.add(fault);
  }
}

void RulesLowering::lower(Node rule) {
  const Node head = rule.first().first();
  if (!head.is(Kind::element) || !templates_.is_use(head.first())) lower(rule, nullptr);
}

Occurrence RulesLowering::left_side_of(Node rule, const Instance& instance) const {
  const Node head = rule.first().first();
  return {instance.symbol, head.first().span(),
          context_.value(head.child(Kind::label).value_or(instance.of.name))};
}

void RulesLowering::lower(Node rule, const Instance* scope) {
  std::vector<Occurrence> lhs;
  for (const Node element : rule.first().children()) {
    if (!element.is(Kind::element)) continue;
    if (scope == nullptr && templates_.is_use(element.first())) {
      faults_.error(element.span(),
                    "a rule that is inlined or has parameters must be context-free");
      return report_faults();
    }
    Occurrence& symbol = lhs.emplace_back(scope != nullptr ? left_side_of(rule, *scope)
                                                           : context_.mention(element.first()));
    // The others go by their [names] alone: their own are mostly on the right side too.
    if (lhs.size() > 1) symbol.label.clear();
    if (const std::optional<Node> label = element.child(Kind::label)) {
      symbol.label = context_.value(*label);
    }
  }
  if (lhs.size() == 1) context_.draft.symbols.define(lhs[0].symbol, lhs[0].span);
  for (const Node child : rule.children()) {
    if (!child.is(Kind::alternative) || reported_.overflowing()) continue;
    DraftRule draft{.lhs = lhs[0], .origin = {rule.id(), child.id()}};
    draft.lhs_rest.assign(lhs.begin() + 1, lhs.end());
    AlternativeLowering alternative(*this, scope, std::move(draft));
    if (alternative.read()) std::move(alternative).add_rule();
    report_faults();
  }
}

Element RulesLowering::inlined(const Instance& instance, Span span, bool is_read) {
  constexpr std::size_t cost_of_alternative = 10;
  const SymbolTable& symbols = context_.draft.symbols;
  Element group{.symbol = std::nullopt, .span = span, .spelling = symbols[instance.symbol].name};
  if (const auto first = std::ranges::find(inlining_, &instance); first != inlining_.end()) {
    std::string cycle;
    for (const Instance* user : std::span(first + 1, inlining_.end())) {
      cycle += symbols[user->symbol].name + ", which uses ";
    }
    faults_
        .error(span, fmt::format("{0} cannot be inlined: it uses {1}{2}", group.spelling, cycle,
                                 cycle.empty() ? "itself" : group.spelling))
        .help("one rule of a recursion has to stay a nonterminal");
    throw EndlessExpansion{};
  }
  inlining_.push_back(&instance);
  for (const Node rule : instance.of.rules) {
    for (const Node child : rule.children()) {
      if (!child.is(Kind::alternative)) continue;
      templates_.spend(cost_of_alternative, span);
      std::optional<Branch> branch =
          inlined_alternative(instance, {rule.id(), child.id()}, is_read);
      if (branch) group.branches.push_back(std::move(*branch));
    }
  }
  inlining_.pop_back();
  return group;
}

// All uses share an alternative's hidden nonterminal: two would be in conflict.
std::optional<Branch> RulesLowering::inlined_alternative(const Instance& instance, Origin origin,
                                                         bool is_read) {
  const std::pair key(instance.symbol, origin.body);
  const auto known = reduced_alternatives_.find(key);
  if (known != reduced_alternatives_.end() && (is_read || known->second.has_actions))
    return known->second.branch;
  AlternativeLowering alternative(
      *this, &instance, {.lhs = left_side_of(tree_[origin.rule], instance), .origin = origin},
      is_read);
  if (!alternative.read()) return std::nullopt;
  if (!alternative.needs_reduction()) return std::move(alternative).into_branch();
  const bool has_actions = alternative.has_actions();
  return (reduced_alternatives_[key] = {std::move(alternative).into_reduced_branch(), has_actions})
      .branch;
}

void RulesLowering::lower_start(Node declaration) {
  for (const Node symbol : declaration.children()) {
    if (!templates_.is_use(symbol)) continue;
    const Instance* instance = templates_.instantiate(symbol, nullptr);
    if (instance != nullptr && !instance->of.is_inline) continue;
    if (instance != nullptr) faults_.error(symbol.span(), "the start symbol cannot be inlined");
    context_.draft.is_whole = false;
  }
  report_faults();
}

void RulesLowering::finish() {
  while (const Instance* instance = templates_.take_pending()) {
    for (const Node rule : instance->of.rules) lower(rule, instance);
  }
  templates_.finish();
  for (const Span span : unmarked_empty_rules_) {
    faults_.warn(Warning::empty_rule, span, "empty rule without %empty").is_implied =
        marks_empty_rules_;
  }
  report_faults();
}

}  // namespace takin::front::yacc
