#include "front/yacc/lowering.h"

#include <array>

#include "front/yacc/declarations.h"
#include "front/yacc/rules.h"

namespace takin::front::yacc {
namespace {

using syntax::Kind;
using syntax::Node;

constexpr std::array<std::pair<std::string_view, SymbolId>, built_in_token_count> synonyms{
    {{"YYEOF", end_token}, {"YYerror", error_token}, {"YYUNDEF", undefined_token}}};

void lower_items(const syntax::Tree& tree, Context context, RulesLowering& rules) {
  DeclarationLowering declarations(context);
  bool is_among_rules = false;
  for (const Node item : tree.root().children()) {
    if (context.diagnostics.overflowing()) return;
    is_among_rules = is_among_rules || item.is(Kind::separator) || item.is(Kind::rule);
    if (const Directive* directive = directive_of(item, context.source)) {
      declarations.lower(item, *directive, is_among_rules);
      if (directive->form == Directive::Form::start) rules.lower_start(item);
    } else if (item.is(Kind::rule) && !item.child(Kind::malformed)) {
      rules.lower(item);
    } else if (item.is(Kind::prologue)) {
      declarations.lower_prologue(item);
    } else if (item.is(Kind::epilogue)) {
      context.draft.semantics.blocks.push_back(
          {CodeBlock::Place::epilogue, {context.value(item), item.span()}});
    }
  }
  rules.finish();
}

}  // namespace

void lower(const syntax::Tree& tree, const Source& source, Draft& draft, Diagnostics& diagnostics) {
  for (const auto& [name, token] : synonyms) {
    draft.symbols.add_synonym(std::string(name), NameId{raw(token)});
  }
  const Context context{source, draft, diagnostics};
  RulesLowering rules(tree, context);
  try {
    lower_items(tree, context, rules);
  } catch (const EndlessExpansion&) {
    rules.report_faults();
    draft.is_whole = false;
  }
}

SymbolId built_in_synonym(std::string_view name) {
  for (const auto& [synonym, token] : synonyms) {
    if (name == synonym) return token;
  }
  return none<SymbolId>;
}

}  // namespace takin::front::yacc
