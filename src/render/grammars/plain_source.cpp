#include "render/grammars/plain_source.h"

#include <fmt/core.h>

#include <map>

#include "base/text.h"
#include "front/yacc/directives.h"
#include "render/grammars/plain_actions.h"

namespace takin::render {
namespace {

using front::yacc::Directive;
using syntax::Kind;
using syntax::Node;

// A soft keyword has more from its token than a rule can say.
void require_simple_soft_keywords(const Specification& specification) {
  const Grammar& grammar = specification.grammar;
  const Semantics& semantics = specification.semantics;
  for (const SymbolId keyword : grammar.terminals()) {
    const SymbolId name = grammar[keyword].soft_as;
    if (name == none<SymbolId>) continue;
    const bool has_action =
        std::ranges::any_of(semantics.lexicon.patterns,
                            [&](const Pattern& one) { return one.token == name && one.action; });
    const bool is_variant = semantics.settings.value_type.value == Settings::ValueType::variant &&
                            !semantics.symbols[name].type.empty();
    const char* lack = grammar[name].precedence.level != 0  ? "precedence"
                       : semantics.symbols[name].destructor ? "%destructor"
                       : has_action || is_variant           ? "value"
                       : !semantics.lexicon.layout.empty()  ? "part in layout"
                                                            : nullptr;
    if (lack == nullptr) continue;
    const auto uses = grammar.uses_of(keyword);
    throw covers::Impossible(
        fmt::format("in plain rules, the soft keyword {} cannot have the {} of {}",
                    grammar[keyword].name, lack, grammar[name].name),
        {uses.begin(), uses.begin() + (uses.empty() ? 0 : 1)}, "use --format bnf or json");
  }
}

class PlainWriter {
public:
  explicit PlainWriter(const CoveredFile& file)
      : file_(file),
        source_(file.source),
        original_(file.specification.grammar),
        semantics_(file.specification.semantics),
        grammar_(file.cover.grammar),
        actions_(file.specification),
        counts_(original_.rules().size(), 0),
        is_in_place_(grammar_.symbols().size()),
        competes_(grammar_.rules().size()) {
    for (const RuleId rule : IdRange<RuleId>(1, grammar_.rules().size()))
      ++counts_[file.origin_of(rule)];
    for (const lr::Cell& cell : file.conflicts) {
      if (cell.rules.size() < 2) continue;
      for (const RuleId rule : cell.rules) competes_.insert(rule);
    }
    choose_names();
  }

  std::string run(Diagnostics& diagnostics) && {
    warn_of_copies(file_, counts_, diagnostics);
    std::map<syntax::NodeId, Place> places = place_rules();
    for (const Node item : semantics_.tree.root().children()) {
      if (item.is(Kind::rule)) edit_rule(item, places[item.id()]);
      if (const Directive* directive = front::yacc::directive_of(item, source_))
        edit_declaration(item, directive->form);
    }
    std::ranges::move(edit_declarations(file_, new_declarations() + actions_.support(), true),
                      std::back_inserter(edits_));
    return fixes::apply_edits(source_.text(), edits_).value();
  }

private:
  // The rules of the cover that stand for one of the file's, and those that come after it.
  struct Place {
    std::vector<RuleId> own;
    std::vector<RuleId> after;
  };

  [[nodiscard]] bool is_action(RuleId rule) const {
    return file_.is_midrule(file_.origin_of(rule));
  }
  [[nodiscard]] const RuleSemantics& written(RuleId rule) const {
    return semantics_.rules[file_.origin_of(rule)];
  }
  [[nodiscard]] SymbolId original_of(SymbolId symbol) const {
    if (grammar_.is_token(symbol)) return symbol;
    return original_[file_.origin_of(grammar_.rules_of(symbol).front())].lhs;
  }
  [[nodiscard]] IdRange<SymbolId> own_nonterminals() const {
    return {grammar_.tokens().size() + 1, grammar_.symbols().size()};
  }

  void choose_names() {
    for (const SymbolId symbol : grammar_.symbols()) names_.add(grammar_[symbol].name);
    if (names_[end_token].starts_with('$')) names_[end_token] = "YYEOF";
    if (names_[undefined_token].starts_with('$')) names_[undefined_token] = "YYUNDEF";
    for (const SymbolId token : grammar_.tokens()) still_declared_.insert(names_[token]);
    std::set<std::string> taken(names_.begin(), names_.end());
    std::size_t number = 0;
    for (const SymbolId symbol : own_nonterminals()) {
      const Symbol& old = original_[original_of(symbol)];
      if (is_action(grammar_.rules_of(symbol).front())) {
        do {
          names_[symbol] = fmt::format("action_{}", ++number);
        } while (!taken.insert(names_[symbol]).second);
      } else if (old.stem.empty() && old.name == names_[symbol]) {
        still_declared_.insert(old.name);
      }
    }
  }

  [[nodiscard]] std::map<syntax::NodeId, Place> place_rules() const {
    std::map<syntax::NodeId, Place> places;
    syntax::NodeId node = semantics_.tree.root().child(Kind::rule).value().id();
    // The rule of a mid-rule action comes before the rule that has it.
    std::vector<RuleId> waiting;
    for (const RuleId rule : IdRange<RuleId>(1, grammar_.rules().size())) {
      waiting.push_back(rule);
      if (is_action(rule)) continue;
      const syntax::NodeId origin = written(rule).origin.rule;
      if (origin != none<syntax::NodeId>) node = std::max(node, origin);
      Place& place = places[node];
      std::ranges::copy(
          std::exchange(waiting, {}),
          std::back_inserter(origin == node && place.after.empty() ? place.own : place.after));
    }
    std::ranges::copy(waiting, std::back_inserter(places[node].after));
    return places;
  }

  // Whether the text of the file says these rules, and no others.
  [[nodiscard]] bool says(Node node, std::span<const RuleId> rules) const {
    const auto is_unchanged = [&](SymbolId symbol) {
      return grammar_[symbol].name == original_[original_of(symbol)].name;
    };
    std::ptrdiff_t alternatives = 0;
    std::ptrdiff_t actions = 0;
    for (const Node child : node.children()) alternatives += child.is(Kind::alternative) ? 1 : 0;
    std::set<syntax::NodeId> bodies;
    for (const RuleId rule : rules) {
      const Expansion& expansion = written(rule).expansion;
      if (counts_[file_.origin_of(rule)] > 1 || expansion.is_ebnf || expansion.has_substitutes ||
          written(rule).expected.span.known() || !is_unchanged(grammar_[rule].lhs) ||
          !std::ranges::all_of(grammar_[rule].rhs, is_unchanged)) {
        return false;
      }
      if (is_action(rule)) {
        if (grammar_.uses_of(grammar_[rule].lhs).size() > 1) return false;
        ++actions;
        continue;
      }
      if (!bodies.insert(written(rule).origin.body).second) return false;
      actions -= std::ranges::count_if(grammar_[rule].rhs, [&](SymbolId symbol) {
        return !grammar_.is_token(symbol) && is_action(grammar_.rules_of(symbol).front());
      });
    }
    return actions == 0 && std::ssize(bodies) == alternatives;
  }

  void edit_rule(Node node, const Place& place) {
    std::string text;
    if (says(node, place.own)) {
      for (const RuleId rule : place.own) {
        if (is_action(rule)) is_in_place_.insert(grammar_[rule].lhs);
      }
      text = source_.text(node.span());
    } else {
      text = spell(place.own);
    }
    if (!place.after.empty()) text += (text.empty() ? "" : "\n\n") + spell(place.after);
    edits_.push_back({text.empty() ? whole_line(source_, node.span()) : node.span(), text});
  }

  std::string spell(std::vector<RuleId> rules) {
    // Mid-rule actions go last, unless their place decides a conflict.
    std::stable_partition(rules.begin(), rules.end(), [&](RuleId rule) {
      return !is_action(rule) || competes_.contains(rule);
    });
    std::string text;
    SymbolId open = none<SymbolId>;
    for (const RuleId rule : rules) {
      const SymbolId lhs = grammar_[rule].lhs;
      text += std::exchange(open, lhs) == lhs
                  ? "\n  |"
                  : fmt::format("{}{}\n  :", text.empty() ? "" : "\n  ;\n\n", names_[lhs]);
      text += body(rule);
    }
    return text.empty() ? text : text + "\n  ;";
  }

  std::string body(RuleId id) {
    const Rule& rule = grammar_[id];
    std::string text = rule.rhs.empty() ? " %empty" : "";
    SymbolId last_token = none<SymbolId>;
    for (const SymbolId symbol : rule.rhs) {
      text += ' ' + names_[symbol];
      if (grammar_.is_token(symbol)) last_token = symbol;
    }
    const int level = grammar_.precedence_of(id).level;
    const int level_of_last =
        last_token == none<SymbolId> ? 0 : grammar_[last_token].precedence.level;
    if (level != level_of_last || (level != 0 && written(id).has_prec))
      text += " %prec " + names_[level == 0 ? error_token : rule.precedence_token];
    const Preference& preference = written(id).preference;
    if (preference.level != 0) text += fmt::format(" %dprec {}", preference.level);
    if (!preference.merger.empty()) text += fmt::format(" %merge <{}>", preference.merger);
    const std::string action = actions_.of(file_.origin_of(id));
    return action.empty() ? text : text + ' ' + action;
  }

  // Takes out the names that are gone, or that stand for several symbols.
  void edit_declaration(Node declaration, Directive::Form form) {
    using enum Directive::Form;
    if (form == soft || form == inlined)
      return edits_.push_back({whole_line(source_, declaration.span()), ""});
    if (form != type && form != nonterminal && form != symbol_code) return;
    std::string kept;
    std::string tag;
    bool has_changed = false;
    bool has_subject = false;
    for (const Node part : declaration.children()) {
      const Node symbol = part.is(Kind::entry) ? part.first() : part;
      const std::string text(source_.text(part.span()));
      if (symbol.is(Kind::tag) && form != symbol_code) {
        tag = text + ' ';
      } else if ((symbol.is(Kind::name) || symbol.is(Kind::instance)) &&
                 !still_declared_.contains(std::string(source_.text(symbol.span())))) {
        has_changed = true;
      } else {
        kept += std::exchange(tag, "") + text + ' ';
        has_subject = !part.is(Kind::directive) && !part.is(Kind::code);
        if (text == "<>" || text == "<*>") has_default_code_ = true;
      }
    }
    if (!has_changed) return;
    edits_.push_back(has_subject ? fixes::Edit{declaration.span(), std::string(trim(kept))}
                                 : fixes::Edit{whole_line(source_, declaration.span()), ""});
  }

  [[nodiscard]] std::string new_declarations() const {
    std::string text;
    for (const SymbolId symbol : own_nonterminals()) {
      const std::string& name = names_[symbol];
      if (is_in_place_.contains(symbol) || still_declared_.contains(name)) continue;
      const SymbolSemantics& declared = semantics_.symbols[original_of(symbol)];
      text += declarations_like(source_, declared, name);
      // The code for all symbols is not for those that have no value.
      if (has_default_code_ && !declared.destructor) text += "%destructor { } " + name + '\n';
      if (has_default_code_ && !declared.printer) text += "%printer { } " + name + '\n';
    }
    return text;
  }

  const CoveredFile& file_;
  const Source& source_;
  const Grammar& original_;
  const Semantics& semantics_;
  const Grammar& grammar_;
  PlainActions actions_;
  IdVector<RuleId, std::size_t> counts_;  // Of the copies of each rule of the original.
  IdVector<SymbolId, std::string> names_;
  std::set<std::string> still_declared_;
  IdSet<SymbolId> is_in_place_;  // The mid-rule actions that stay inside their rules.
  IdSet<RuleId> competes_;       // With another rule, in a conflict that is kept.
  bool has_default_code_ = false;
  std::vector<fixes::Edit> edits_;
};

}  // namespace

Span find_rich_notation(const CoveredFile& file) {
  const syntax::Tree& tree = file.specification.semantics.tree;
  for (const Node item : tree.root().children()) {
    const Directive* directive = front::yacc::directive_of(item, file.source);
    if (directive != nullptr &&
        (directive->form == Directive::Form::soft || directive->form == Directive::Form::inlined)) {
      return item.span();
    }
    if (!item.is(Kind::rule)) continue;
    for (const syntax::NodeId id : item.descendants()) {
      constexpr std::array rich{Kind::group, Kind::question, Kind::star,
                                Kind::plus,  Kind::instance, Kind::restriction};
      if (std::ranges::count(rich, tree[id].kind()) > 0) return tree[id].span();
    }
  }
  return {};
}

std::string write_plain_rules(const CoveredFile& file, Diagnostics& diagnostics) {
  require_simple_soft_keywords(file.specification);
  return PlainWriter(file).run(diagnostics);
}

}  // namespace takin::render
