#include "front/bnf/lowering.h"

#include <set>

#include "front/bnf/lexer.h"
#include "front/syntax/limits.h"
#include "front/syntax/literals.h"

namespace takin::front::bnf {
namespace {

using syntax::Kind;
using syntax::Node;

bool is_capital(char c) {
  return c >= 'A' && c <= 'Z';
}

class Lowering {
public:
  Lowering(const syntax::Tree& tree, const Source& source, Draft& draft, Diagnostics& diagnostics)
      : tree_(tree), source_(source), draft_(draft), diagnostics_(diagnostics) {}

  void run() {
    // Names such as `if` and `int` are common here, and are no names in C.
    Settings::Text& prefix = draft_.semantics.settings.token_prefix;
    prefix.value = prefix.value_or("TOKEN_");
    find_keywords();
    note_kinds(tree_.root());
    for (const Node item : tree_.root().children()) {
      if (diagnostics_.overflowing()) break;
      if (item.is(Kind::declaration)) lower_declaration(item);
      if (item.is(Kind::rule)) lower_rule(item);
    }
    if (!tokens_are_declared_) warn_of_unlikely_tokens();
  }

private:
  [[nodiscard]] std::string value(Node token) const { return value_of(token, source_); }
  [[nodiscard]] bool declares(Node node, std::string_view directive) const {
    return !node.children().empty() && source_.text(node.first().span()) == directive;
  }

  // In `<if> ::= if <test>`, the unquoted word is a token, as if it had quotes.
  void find_keywords() {
    std::set<std::string> unquoted;
    for (const Node item : tree_.root().children()) {
      if (!item.is(Kind::rule)) continue;
      const Node head = item.first().first().first();
      if (head.is(Kind::angled_name)) keywords_.insert(value(head));
      if (head.is(Kind::name)) unquoted.insert(value(head));
    }
    for (const std::string& name : unquoted) keywords_.erase(name);
  }

  [[nodiscard]] bool is_literal(Node token, const std::string& text) const {
    return token.is(Kind::string) || (token.is(Kind::name) && keywords_.contains(text));
  }

  // Whether 'if' and if are one token depends on the whole file.
  void note_kinds(Node node) {
    if (declares(node, "%partition")) return;
    if (declares(node, "%token")) tokens_are_declared_ = true;
    if (node.is(Kind::left_side) && node.children_after(node.first()).empty()) {
      names_[value(node.first().first())] = true;
    }
    for (const Node child : node.children()) {
      if (!is_name(child.kind())) {
        note_kinds(child);
      } else if (const std::string text = value(child);
                 !is_literal(child, text) || declares(node, "%start")) {
        names_.try_emplace(text, false);
      }
    }
  }

  Occurrence mention(Node token) {
    const std::string text = value(token);
    const Span span = token.span();
    const bool is_quoted = is_literal(token, text);
    if (is_quoted) quoted_.insert(text);
    const auto name = names_.find(text);
    const bool is_unquoted = !is_quoted || (name != names_.end() && !name->second);
    SymbolTable& symbols = draft_.symbols;
    const NameId id = symbols.mention(is_unquoted ? text : quote_literal(text, '\''), span);
    if (is_quoted || (!tokens_are_declared_ && !name->second)) {
      symbols.set_kind(id, SymbolKind::token, span);
    }
    if (!is_unquoted && text.size() == 1) {
      symbols.set_code(id, {static_cast<unsigned char>(text[0]), span});
    }
    return {id, span};
  }

  // A book writes aSb for a S b, and has more ways to write the empty string than can be reserved.
  void warn_of_unlikely_tokens() {
    const bool are_letters = std::ranges::all_of(names_, [](const auto& name) {
      return !name.second || (is_capital(name.first[0]) &&
                              name.first.find_first_not_of("'0123456789", 1) == std::string::npos);
    });
    const auto is_no_other_capital = [&](char c) {
      const auto name = names_.find(std::string(1, c));
      return !is_capital(c) || (name != names_.end() && name->second);
    };
    for (const NameId id : draft_.symbols.symbols()) {
      const SymbolEntry& symbol = draft_.symbols[id];
      const std::string& name = symbol.name;
      if (symbol.kind != SymbolKind::token || !names_.contains(name) || quoted_.contains(name))
        continue;
      std::string_view help;
      if (name == "epsilon" || name == "eps" || name == "Λ" || name == "є") {
        help = "the empty string is written ε or %empty, and a token can have quotes";
      } else if (are_letters && std::ranges::any_of(name, is_capital) &&
                 std::ranges::all_of(name, is_no_other_capital)) {
        help = "symbols need spaces between them, and a token can have quotes";
      }
      if (help.empty()) continue;
      diagnostics_.warn(Warning::other, symbol.span, name + " is read as one token")
          .help(std::string(help));
    }
  }

  void lower_declaration(Node declaration) {
    const Node directive = declaration.first();
    if (declares(declaration, "%token")) {
      for (const Node token : declaration.children_after(directive)) {
        draft_.symbols.declare(mention(token).symbol, SymbolKind::token, token.span());
      }
    } else if (declares(declaration, "%start")) {
      const Node name = declaration.last();
      draft_.starts = {{draft_.symbols.mention(value(name), name.span()), name.span()}};
    } else {
      draft_.partition.push_back({directive.span().end, declaration.span().end});
    }
  }

  std::vector<Occurrence> mention_elements(Node node) {
    std::vector<Occurrence> symbols;
    for (const Node child : node.children()) {
      if (child.is(Kind::element)) symbols.push_back(mention(child.first()));
    }
    return symbols;
  }

  void lower_rule(Node node) {
    const Node left_side = node.first();
    if (!tokens_are_declared_ && !left_side.children_after(left_side.first()).empty()) {
      diagnostics_
          .error(left_side.span(), "a rule with several symbols on the left needs a %token line")
          .help("list the terminals, as in %token a b c: here they can have rules too");
      return;
    }
    const std::vector<Occurrence> lhs = mention_elements(left_side);
    if (lhs.size() == 1) draft_.symbols.define(lhs[0].symbol, lhs[0].span);
    for (const Node child : node.children()) {
      if (child.is(Kind::declaration)) lower_declaration(child);
      if (!child.is(Kind::alternative)) continue;
      const Node::Children body = child.children_after(child.first());
      DraftRule rule{.lhs = lhs[0],
                     .rhs = mention_elements(child),
                     .span = (body.empty() ? child : *body).span().through(child.span()),
                     .origin = {node.id(), child.id()}};
      rule.lhs_rest.assign(lhs.begin() + 1, lhs.end());
      draft_.rules.push_back(std::move(rule));
      rule_limit.check(draft_.rules.size());
    }
  }

  const syntax::Tree& tree_;
  const Source& source_;
  Draft& draft_;
  Diagnostics& diagnostics_;
  tsl::robin_map<std::string, bool> names_;  // Whether each unquoted name has rules.
  std::set<std::string> keywords_;
  std::set<std::string> quoted_;
  bool tokens_are_declared_ = false;
};

}  // namespace

void lower(const syntax::Tree& tree, const Source& source, Draft& draft, Diagnostics& diagnostics) {
  Lowering(tree, source, draft, diagnostics).run();
  draft.is_whole = !diagnostics.has_errors();
}

}  // namespace takin::front::bnf
