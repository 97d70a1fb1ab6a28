#include "grammar/as_written.h"

#include "base/text.h"
#include "grammar/words.h"

namespace takin {
namespace {

// The tokens of a node that lie in `span`, on one line and without code.
std::string spell_tokens(const syntax::Tree& tree, syntax::NodeId node, Span span,
                         const Source& source) {
  using syntax::Kind;
  std::string text;
  for (const syntax::NodeId id : tree[node].descendants()) {
    const syntax::Node leaf = tree[id];
    if (!is_leaf(leaf.kind()) || leaf.span().begin < span.begin || leaf.span().end > span.end)
      continue;
    if (is_trivia(leaf.kind())) {
      if (!text.ends_with(' ')) text += ' ';
    } else {
      const bool is_code = leaf.is(Kind::code) || leaf.is(Kind::predicate);
      text += is_code ? "{...}" : printable(source.text(leaf.span()));
    }
  }
  return text;
}

}  // namespace

SymbolId written_symbol(const Grammar& grammar, SymbolId symbol) {
  while (grammar[symbol].is_tail) symbol = grammar[grammar.uses_of(symbol).front()].lhs;
  return symbol;
}

std::string show_as_written(const Specification& specification, const Source& source, RuleId id) {
  const Grammar& grammar = specification.grammar;
  const syntax::Tree& tree = specification.semantics.tree;
  const RuleSemantics& semantics = specification.semantics.rules[id];
  if (!semantics.expansion.is_ebnf) return show_rule(grammar, id);

  const Rule& rule = grammar[id];
  std::string text = spell_tokens(tree, semantics.origin.body, rule.span, source);
  if (semantics.origin.rule != none<syntax::NodeId>) {
    const syntax::Node left_side = tree[semantics.origin.rule].first();
    text.insert(0, spell_tokens(tree, left_side.id(), left_side.span(), source) + ": ");
  }
  std::span<const SymbolId> symbols = rule.rhs;
  const bool goes_on = !symbols.empty() && grammar[symbols.back()].is_tail;
  if (goes_on) symbols = symbols.first(symbols.size() - 1);
  if (goes_on && symbols.empty()) return text;
  return text + " (here: " + (grammar[rule.lhs].is_tail ? "… " : "") +
         show_symbols(grammar, symbols) + (goes_on ? " …)" : ")");
}

}  // namespace takin
